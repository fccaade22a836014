package org.gbalab.protocol.internal.subscriber;

import static org.gbalab.protocol.internal.subscriber.Attribute.named;
import static org.gbalab.protocol.internal.subscriber.Attribute.onCard;
import static org.gbalab.protocol.internal.subscriber.Notation.choice;
import static org.gbalab.protocol.internal.subscriber.Notation.hex;
import static org.gbalab.protocol.internal.subscriber.Notation.integer;
import static org.gbalab.protocol.internal.subscriber.Notation.matching;
import static org.gbalab.protocol.internal.subscriber.Notation.seconds;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Predicate;
import org.gbalab.protocol.Octets;
import org.gbalab.protocol.aka.Amf;
import org.gbalab.protocol.aka.K;
import org.gbalab.protocol.aka.Milenage;
import org.gbalab.protocol.aka.Op;
import org.gbalab.protocol.aka.Opc;
import org.gbalab.protocol.aka.Sqn;
import org.gbalab.protocol.gba.GbaMode;
import org.gbalab.protocol.gba.Iccid;
import org.gbalab.protocol.gba.Impi;
import org.gbalab.protocol.gba.Imsi;
import org.gbalab.protocol.gba.MacHash;
import org.gbalab.protocol.internal.apdu.Pin;
import org.gbalab.protocol.internal.subscriber.Attribute.Role;
import org.gbalab.protocol.internal.xml.Uss;
import org.gbalab.protocol.internal.xml.XmlTime;

/**
 * Every attribute of a subscriber. The options of {@code subscriber add}, the admin interface, the AuC's store, import and
 * export follow from these declarations. An attribute is secret unless it says {@code shown()}.
 *
 * <p>The names are a stored format, and the order is that of an export's columns, so a new attribute goes last.
 */
public final class Attributes {
    private static final List<Attribute<?>> DECLARED = new ArrayList<>();

    public static final Attribute<Imsi> IMSI = declare(
            named("imsi", new Notation<>(Imsi::new, Imsi::digits)).shown().requiredOption("<imsi>", "6 to 15 digits."));

    public static final Attribute<Impi> IMPI = declare(named("impi", new Notation<>(Impi::new, Impi::text))
            .shown()
            .derived(subscriber -> subscriber.get(IMSI).impi(subscriber.get(Attributes.MNC_LENGTH)))
            .option("<impi>", "Default: derived from the IMSI."));

    public static final Attribute<Iccid> ICCID = declare(named("iccid", new Notation<>(Iccid::parse, Iccid::toString))
            .shown()
            .derived(subscriber -> Iccid.parse(Iccids.of(subscriber.get(IMSI))))
            .option("<iccid>", "As printed on the card (default: made from the IMSI)."));

    public static final Attribute<Integer> MNC_LENGTH = declare(named("mncLength", integer(2, 3))
            .shown()
            .derived(subscriber -> Plmn.usualMncLength(subscriber.get(IMSI)))
            .option("N", "2 or 3 (default: as in the lab's network, or else as is usual under the MCC)."));

    public static final Attribute<AlgorithmFields.Kind> ALGORITHM =
            declare(named("algorithm", choice(AlgorithmFields.Kind.class))
                    .shown()
                    .byDefault(AlgorithmFields.Kind.MILENAGE)
                    .option("<algorithm>", "milenage (default), tuak or xor."));

    public static final Attribute<K> K =
            declare(named("k", hex(K::new)).requiredOption("HEX", "16 bytes, or 32 for TUAK."));

    public static final Attribute<Op> OP = declare(
            named("op", hex(Op::new)).role(Role.INPUT).option("HEX", "OP, or TUAK's TOP, in place of --opc.", "--top"));

    public static final Attribute<Opc> OPC =
            declare(named("opc", hex(Opc::new)).option("HEX", "OPc, or TUAK's TOPc.", "--topc"));

    public static final Attribute<Amf> AMF =
            declare(named("amf", hex(Amf::new)).shown().byDefault(Amf.DEFAULT).option("HEX", "Default: 8000."));

    public static final Attribute<Sqn> SQN = declare(named("sqn", new Notation<>(Sqn::parse, Sqn::toString))
            .shown()
            .byDefault(Sqn.ZERO)
            .option("HEX", "The AuC goes on from the next SEQ (default: 0)."));

    public static final Attribute<List<Integer>> ROTATIONS =
            declare(named("r", integer(0, 127).list())
                    .quotingBadText()
                    .byDefault(Milenage.Constants.STANDARD.r())
                    .option("BITS,...", "Milenage's five rotations."));

    public static final Attribute<List<Octets>> CONSTANTS =
            declare(named("c", new Notation<>(Octets::hex, Octets::toHex).list())
                    .byDefault(Milenage.Constants.STANDARD.c())
                    .option("HEX,...", "Milenage's five constants."));

    public static final Attribute<Integer> RES_BYTES = declare(named("resBytes", integer(4, 16))
            .shown()
            .derived(subscriber -> subscriber.get(ALGORITHM) == AlgorithmFields.Kind.XOR ? 16 : 8)
            .option("N", "The length of RES (default: 8, or 16 for xor)."));

    public static final Attribute<Integer> ITERATIONS = declare(named("iterations", integer(1, 255))
            .shown()
            .byDefault(1)
            .option("N", "TUAK's Keccak iterations (default: 1)."));

    public static final Attribute<GbaMode> GBA = declare(named("gba", choice(GbaMode.class))
            .shown()
            .byDefault(GbaMode.ME)
            .option("<gba>", "me (default) or u. Ks_local needs u."));

    public static final Attribute<MacHash> MAC_HASH = declare(named("macHash", choice(MacHash.class))
            .shown()
            .byDefault(MacHash.SHA1)
            .option("HASH", "The hash in MAC*: sha1 (default) or sha256."));

    public static final Attribute<Duration> KEY_LIFETIME = declare(named("keyLifetime", seconds(1, 315_360_000))
            .shown()
            .option("TIME", "The lifetime of Ks, as 600 or 10m (default: the BSF's)."));

    /** By default there is a USS for the authentication proxy and, with GBA_U, one for Ks_local. */
    public static final Attribute<List<String>> USS = declare(named(
                    "uss",
                    matching("[0-9]{1,6}(@[\\w.-]{1,64})?", "a service type such as 6 or 2@group")
                            .list())
            .shown()
            .derived(subscriber -> subscriber.get(GBA) == GbaMode.U
                    ? List.of(Integer.toString(Uss.AUTHENTICATION_PROXY), Integer.toString(Uss.KEY_ESTABLISHMENT))
                    : List.of(Integer.toString(Uss.AUTHENTICATION_PROXY)))
            .option("TYPE[@GROUP],...", "The services with a USS (default: 2, and 6 with --gba u)."));

    public static final Attribute<Uss.KeyChoice> KEY_CHOICE = declare(named("keyChoice", choice(Uss.KeyChoice.class))
            .shown()
            .byDefault(Uss.KeyChoice.ANY)
            .option("KEY", "The key that a NAF must use: me, uicc or any (default)."));

    public static final Attribute<List<String>> IMPUS = declare(named(
                    "impus",
                    matching("(sips?|tel):[!#-~]{1,240}", "a sip: or tel: URI in ASCII")
                            .list())
            .shown()
            .derived(subscriber -> List.of(subscriber.get(IMPI).temporaryImpu()))
            .option("URI,...", "The public identities (default: sip: and the IMPI)."));

    /** Phone numbers, which are kept as the identities that they add to {@link #IMPUS}. */
    public static final Attribute<List<Msisdn>> MSISDN = declare(named(
                    "msisdn", new Notation<>(Msisdn::parse, Msisdn::digits).list())
            .shown()
            .role(Role.INPUT)
            .byDefault(List.of())
            .option("DIGITS,...", "Phone numbers. Each adds its sip: and tel: identities, with and without +."));

    /** When the GUSS last changed. */
    public static final Attribute<Instant> CHANGED =
            declare(named("changed", new Notation<>(XmlTime::parse, Instant::toString))
                    .shown()
                    .role(Role.READ_ONLY)
                    .byDefault(Instant.EPOCH));

    public static final Attribute<Pin> PIN1 = declare(code("pin1", true));
    public static final Attribute<Pin> PUK1 = declare(code("puk1", true));
    public static final Attribute<Pin> PIN2 = declare(code("pin2", true));
    public static final Attribute<Pin> PUK2 = declare(code("puk2", true));
    public static final Attribute<Pin> ADM1 = declare(code("adm1", false));

    /** Gives PIN1, and enables it. */
    public static final Attribute<Pin> PIN = declare(named("pin", new Notation<>(Pin::ofDigits, Pin::digits))
            .role(Role.CARD)
            .option("<pin>", "Enable the card's PIN, with these digits."));

    public static final Attribute<K> CARD_K =
            declare(onCard("cardK", K).option("HEX", "Give the card another K than the AuC."));
    public static final Attribute<Opc> CARD_OPC = declare(onCard("cardOpc", OPC).option("HEX", "Likewise for OPc."));
    public static final Attribute<Op> CARD_OP = declare(onCard("cardOp", OP).option("HEX", "Likewise for OP."));
    public static final Attribute<Sqn> CARD_SQN = declare(onCard("cardSqn", SQN).option("HEX", "Likewise for SQN."));
    public static final Attribute<GbaMode> CARD_GBA =
            declare(onCard("cardGba", GBA).option("GBA", "Likewise for --gba."));
    public static final Attribute<MacHash> CARD_MAC_HASH =
            declare(onCard("cardMacHash", MAC_HASH).option("HASH", "Likewise for --mac-hash."));

    private Attributes() {}

    /** In the order of their declarations. */
    public static List<Attribute<?>> all() {
        return Collections.unmodifiableList(DECLARED);
    }

    public static List<String> names(Predicate<Attribute<?>> wanted) {
        return DECLARED.stream().filter(wanted).map(Attribute::name).toList();
    }

    private static Attribute.Builder<Pin> code(String name, boolean digitsOnly) {
        return named(name, new Notation<>(text -> Pin.parse(text, digitsOnly), Pin::toHex))
                .role(Role.CARD);
    }

    private static <T> Attribute<T> declare(Attribute.Builder<T> declaration) {
        Attribute<T> attribute = declaration.build();
        DECLARED.add(attribute);
        return attribute;
    }
}
