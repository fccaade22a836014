package org.gbalab.uicc.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.gbalab.protocol.Octets.hex;
import static org.gbalab.uicc.internal.TestCard.BTID;
import static org.gbalab.uicc.internal.TestCard.ISIM;
import static org.gbalab.uicc.internal.TestCard.KEYS;
import static org.gbalab.uicc.internal.TestCard.RAND;
import static org.gbalab.uicc.internal.TestCard.SQN;
import static org.gbalab.uicc.internal.TestCard.USIM;
import static org.gbalab.uicc.internal.TestCard.apdu;
import static org.gbalab.uicc.internal.TestCard.text;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.gbalab.protocol.Octets;
import org.gbalab.protocol.aka.Amf;
import org.gbalab.protocol.aka.Sqn;
import org.gbalab.protocol.gba.ApplicationPair;
import org.gbalab.protocol.gba.Btid;
import org.gbalab.protocol.gba.CounterLimit;
import org.gbalab.protocol.gba.GbaMode;
import org.gbalab.protocol.gba.Iccid;
import org.gbalab.protocol.gba.KsLocal;
import org.gbalab.protocol.gba.LocalKeyId;
import org.gbalab.protocol.gba.MacHash;
import org.gbalab.protocol.gba.NafId;
import org.gbalab.protocol.gba.NafKey;
import org.gbalab.protocol.gba.RandX;
import org.gbalab.protocol.gba.TerminalId;
import org.gbalab.protocol.gba.UaProtocol;
import org.gbalab.protocol.internal.apdu.Authenticate;
import org.gbalab.protocol.internal.apdu.Instruction;
import org.gbalab.protocol.internal.apdu.LocalKeyCommand;
import org.gbalab.protocol.internal.files.Df;
import org.gbalab.uicc.internal.memory.MemoryFormat;
import org.junit.jupiter.api.Test;

/** RES, CK and IK are those of TS 35.208 set 1. The other values were computed from the formulas. */
class AuthenticateTest {
    private static final String AKA = apdu("00880081", "10" + RAND + "10 55F328B43577B9B94A9FFAC354DFAFB3");
    private static final String GBA_SHA1 = apdu("00880084", "DD10" + RAND + "10 55F328B43577B9B98C7F3F0D723FB244");
    private static final String GBA_SHA256 = apdu("00880084", "DD10" + RAND + "10 55F328B43577B9B92D83035AB7C3BBF1");
    private static final String KEYS_OUT =
            "DB 08a54211d5e3ba50bf 10b40ba9a3c58b2a05bbf0d987b21bf8cb 10f769bcd751044604127672711c6d3441";
    private static final String NAF_ID = "13" + text("kc.example.org") + "0100000002";
    private static final String DERIVE_NAF = apdu("00880084", "DE" + NAF_ID);
    private static final String KS_EXT_NAF =
            "DB20 B664AF09B9CF75AE3D04C9B3153295E521063C438E8E678819A590659C6AFB1D 9000";
    private static final String KEY_ID = "A047 83" + NAF_ID
            + "840A4A09512430325701FFFF 8508706C6174666F726D 8608706C6174666F726D 8710000102030405060708090A0B0C0D0E0F";
    private static final String DERIVE_LOCAL =
            "7370 800101 81100000000000000000000000000000FFFF 8210167BBE4A89F522FAF0A90676F2FA3987" + KEY_ID;
    private static final String CONFIRMED = "7315 8001DB 8210914803A329100B8732AD3A4264E0DFAC 9000";
    private static final String CHECK = "008980864E 734C 800102" + KEY_ID;
    private static final String FETCH = "0089A08600";
    private static final NafId KEY_CENTER = NafId.of("kc.example.org", UaProtocol.HTTP_DIGEST);

    private final TestCard card = new TestCard("");

    @Test
    void aChallengeIsAnsweredOnceEvenAcrossPowerOffAndApplications() {
        String auts = "DC0E BA853F3C123CCF44E93596E355C6 9000";
        card.expect(AKA, "6985")
                .ok(ISIM)
                .expect(AKA.replace("AFB3", "AFB2"), "9862")
                .expectFetched(AKA, KEYS_OUT + "9000")
                .expectFetched(AKA, auts)
                .powerCycle()
                .ok(USIM)
                .expectFetched(AKA, auts);
    }

    @Test
    void theLast32ChallengesMayComeInAnyOrder() {
        card.ok(ISIM);
        assertThat(IntStream.range(0, 32)
                        .mapToObj(i -> card.fetch(challenge(Sqn.of(SQN.seq() + 32 - i, i), Amf.DEFAULT))))
                .allMatch(answer -> answer.startsWith("db"));
    }

    @Test
    void theProfileSetsTheWindow() {
        TestCard strict = new TestCard("card { sqn-delta = 100, sqn-age-limit = 10 }").ok(ISIM);
        assertThat(Stream.of(
                                Sqn.of(SQN.seq() + 100, 0),
                                Sqn.of(SQN.seq() + 99, 0),
                                Sqn.of(SQN.seq() + 89, 1),
                                Sqn.of(SQN.seq() + 90, 1))
                        .map(sqn -> strict.fetch(challenge(sqn, Amf.DEFAULT)).substring(0, 2)))
                .containsExactly("dc", "db", "dc", "db");
        TestCard unchecked = new TestCard("card.sqn-check = false")
                .ok(ISIM)
                .expectFetched(AKA, KEYS_OUT + "9000")
                .expectFetched(AKA, KEYS_OUT + "9000");
        assertThat(unchecked.fetch(challenge(SQN, new Amf(hex("ffff"))))).startsWith("dc");
    }

    @Test
    void aUsimAddsTheGsmValues() {
        card.ok(USIM)
                .expectFetched(AKA, KEYS_OUT + "08EAE4BE823AF9A08B 9000")
                .expectFetched(apdu("00880080", "10" + RAND), "0446F8416A 08EAE4BE823AF9A08B 9000")
                .ok(ISIM)
                .expect(apdu("00880080", "10" + RAND), "9864");
    }

    @Test
    void bootstrappingNeedsTheCardsOwnHashAndGivesOnlyTheFlippedRes() {
        card.ok(ISIM)
                .expect(GBA_SHA256, "9862")
                .expectFetched(GBA_SHA1, "DB08A54211D5E3BA50BE 9000")
                .ok("00A4000C026FD5")
                .expect("00B0000012", "10" + RAND + "FF 9000");
        new TestCard("", TestCard.order(MacHash.SHA256, GbaMode.U, Optional.empty()))
                .ok(ISIM)
                .expect(GBA_SHA1, "9862")
                .expectFetched(GBA_SHA256, "DB08A54211D5E3BA50BE 9000");
        new TestCard("", TestCard.order(MacHash.SHA1, GbaMode.ME, Optional.empty()))
                .ok(ISIM)
                .expect(GBA_SHA1, "9864")
                .expect("00A4000C026FD5", "6A82")
                .expect(CHECK, "9864");
    }

    @Test
    void nafDerivationNeedsAKsAndThatEndsWithTheSession() {
        card.ok(ISIM)
                .expect(DERIVE_NAF, "6985")
                .bootstrapped()
                .powerCycle()
                .ok(ISIM)
                .expectFetched(DERIVE_NAF, KS_EXT_NAF)
                .ok("00A4000C026FD7");
        assertThat(card.fetch("00B2010400")).startsWith("80" + NAF_ID + "8128" + text(BTID) + "ff");
        card.ok("80F2020C").expect(DERIVE_NAF, "6985");
    }

    @Test
    void aUsimIsGivenTheImpi() {
        card.ok(USIM, GBA_SHA1)
                .expect(DERIVE_NAF, "6700")
                .expectFetched(
                        apdu("00880084", "DE" + NAF_ID + "1F" + text("001010123456789@ims.example.org")), KS_EXT_NAF);
    }

    @Test
    void efGbanlReplacesTheLeastRecentlyUsedKey() {
        TestCard small = new TestCard("naf-keys = 2").bootstrapped().ok(DERIVE_NAF, apdu("00880084", "DE01AA"));
        small.expect(apdu("00898086", DERIVE_LOCAL), "62F3").ok(FETCH, apdu("00880084", "DE01BB"), "00A4000C026FD7");
        assertThat(small.fetch("00B2010400")).as("used for Ks_local, so kept").startsWith("80" + NAF_ID);
        assertThat(small.fetch("00B2020400")).startsWith("8001bb");
    }

    @Test
    void ksLocalIsDerivedConfirmedAndThenAvailable() {
        card.bootstrapped()
                .ok(DERIVE_NAF)
                .expect(CHECK, "62F3")
                .expect(FETCH, "6A88")
                .expect("0089808672" + DERIVE_LOCAL, "62F3")
                .expect(FETCH, "6C17")
                .expect("0089A08617", CONFIRMED)
                .powerCycle()
                .ok(ISIM)
                .expect(CHECK, "62F3")
                .expect("0089A08605", "7303 8001DB 9000")
                .expect("0089808605 7303800102", "62F3")
                .expect("0089A08605", "7303 8001DB 9000");
    }

    @Test
    void blocksCanBeSplitAndRepeated() {
        Octets command = hex(DERIVE_LOCAL);
        card.bootstrapped()
                .ok(DERIVE_NAF)
                .expect("0089008601 00", "6985")
                .expect(apdu("00898086", command.slice(0, 40).toHex()), "63F1")
                .expect(FETCH, "6985")
                .expect("0089008602 FFFF", "63F1")
                .expect("00C0000000", "6F00")
                .expect(apdu("00894086", command.slice(40, 80).toHex()), "63F1")
                .expect(apdu("00890086", command.slice(80) + "00"), "6700")
                .expect(apdu("00890086", command.slice(80).toHex()), "62F3")
                .expect("0089A08605", "7315 8001DB 62F1")
                .expect("0089608605", "7315 8001DB 62F1")
                .expectFetched("0089208600", "8210914803A329100B8732AD3A4264E0DFAC 9000")
                .expect("0089208600", "6985");
    }

    @Test
    void eachRefusalOfKsLocalHasItsStatusWord() {
        card.bootstrapped()
                .expect(apdu("00898086", DERIVE_LOCAL), "62F3")
                .expect(FETCH, "6A88")
                .ok(DERIVE_NAF)
                .expect(apdu("00898086", DERIVE_LOCAL.replace("0000FFFF", "0001FFFF")), "62F3")
                .expect(FETCH, "9862")
                .expect(CHECK, "62F3")
                .expect(FETCH, "6A88")
                .expect("0089808605 7303800101", "62F3")
                .expect(FETCH, "6A80")
                .expect("0089808605 7303800109", "62F3")
                .expect(FETCH, "9864");
        for (String policy : List.of(
                "deny = [{ imei = \"490154203237518\" }]", "allow = [{ terminal-app = platform, uicc-app = aa }]")) {
            new TestCard("policy." + policy)
                    .powerCycle()
                    .bootstrapped()
                    .ok(DERIVE_NAF)
                    .expect(apdu("00898086", DERIVE_LOCAL), "62F3")
                    .expect(FETCH, "6985");
        }
    }

    @Test
    void theKsLocalStoreReplacesTheLeastRecentlyUsedKey() {
        TestCard small = new TestCard("card.local-keys = 2").bootstrapped().ok(DERIVE_NAF);
        List<LocalKeyCommand> commands =
                List.of(derive(1), derive(2), check(1), derive(3), check(2), check(1), check(3));
        assertThat(commands)
                .map(command -> small.expect(apdu("00898086", command.encode().toHex()), "62F3")
                        .fetch(FETCH)
                        .endsWith("9000"))
                .containsExactly(true, true, true, true, false, true, true);
    }

    /** The expected values are md5sum's, of RFC 2617's MD5-sess inputs. */
    @Test
    void theHttpDigestContextNeedsService3() {
        String command = apdu("00880082", "01" + text("r") + "01" + text("n") + "01" + text("c"));
        card.ok(ISIM).expect(command, "9864");
        new TestCard("isim.services = [3], card { digest-user = u, digest-password = p }")
                .ok(ISIM)
                .expectFetched(
                        command,
                        "DB20" + text("bfd96d5c121af65a9b55e2574c1d84fb") + "20"
                                + text("8e0121e7dd930ca084eb6de15ca7c835") + "9000");
    }

    @Property(seed = "1", tries = 60, shrinking = net.jqwik.api.ShrinkingMode.OFF)
    void anyCommandsGetAStatusWordAndNoSecret(@ForAll("sessions") List<String> commands) {
        TestCard loaded = new TestCard("")
                .bootstrapped()
                .ok(DERIVE_NAF, TestCard.ADM)
                .expect(apdu("00898086", DERIVE_LOCAL), "62F3")
                .ok(FETCH);
        List<String> secrets = Stream.of(
                        KEYS.k().toHex(),
                        KEYS.opc().toHex(),
                        "b40ba9a3c58b2a05",
                        "f769bcd751044604",
                        "d74757d5cd6f4cf7",
                        "6b4c58ee4672315a",
                        text("88888888"),
                        text("87654321"))
                .map(secret -> secret.substring(0, 16))
                .toList();
        for (String command : commands) {
            assertThat(loaded.fetch(command))
                    .as(command)
                    .matches("([0-9a-f]{2})*[69][0-9a-f]{3}")
                    .doesNotContain(secrets);
        }
        assertThat(MemoryFormat.write(loaded.powerCycle().memory()))
                .contains(KEYS.k().toHex());
    }

    /** Mostly well-formed commands on real files, since random octets seldom get past the class byte. */
    @Provide
    Arbitrary<List<String>> sessions() {
        Arbitrary<Integer> octet = Arbitraries.oneOf(
                Arbitraries.of(0, 0, 0, 1, 2, 4, 0x0C, 0x20, 0x40, 0x80, 0x81, 0x84, 0x86, 0xA0),
                Arbitraries.integers().between(0, 255));
        Arbitrary<Octets> junk = octet.list()
                .ofMaxSize(40)
                .map(values ->
                        Octets.of(values.stream().mapToInt(Integer::intValue).toArray()));
        Arbitrary<String> shaped = net.jqwik.api.Combinators.combine(
                        Arbitraries.of(Instruction.class), octet, octet, junk)
                .as((instruction, p1, p2, data) -> instruction
                        .with(p1, p2, data.length() % 3 == 0 ? Octets.EMPTY : data)
                        .encode()
                        .toHex());
        Arbitrary<String> selects =
                Arbitraries.of(Df.ISIM.files()).map(ef -> "00A4000402" + Octets.ofNumber(ef.fid(), 2));
        Arbitrary<String> damaged = net.jqwik.api.Combinators.combine(
                        Arbitraries.of(GBA_SHA1, DERIVE_NAF, CHECK, apdu("00898086", DERIVE_LOCAL)),
                        Arbitraries.integers().between(2, 200),
                        octet)
                .as((command, at, value) -> hex(command)
                        .overwrite(at % hex(command).length(), Octets.of(value))
                        .toHex());
        return Arbitraries.oneOf(
                        shaped,
                        shaped,
                        selects,
                        damaged,
                        junk.map(data -> "00" + data),
                        Arbitraries.of(FETCH, ISIM, "00B0000000", "00B2010400", "80CB0080015C"))
                .list()
                .ofSize(300);
    }

    private static String challenge(Sqn sqn, Amf amf) {
        return Authenticate.aka(RAND, KEYS.vector(RAND, sqn, amf).autn())
                .encode()
                .toHex();
    }

    private static LocalKeyId id(int randX) {
        return new LocalKeyId(
                KEY_CENTER, new TerminalId(Octets.of(1)), ApplicationPair.PLATFORM, new RandX(Octets.of(randX)));
    }

    private static LocalKeyCommand check(int randX) {
        return new LocalKeyCommand.Check(Optional.of(id(randX)));
    }

    private static LocalKeyCommand derive(int randX) {
        Iccid iccid = Iccid.parse("89001010000000000026");
        CounterLimit limit = new CounterLimit(Octets.repeat(0, 16));
        NafKey ksIntNaf = new NafKey(hex("D74757D5CD6F4CF792CE2A4AD1085E1BB9739E3FE9E94338C7B5E4DC5C3AB41E"));
        return new LocalKeyCommand.Derive(
                id(randX),
                limit,
                KsLocal.derive(ksIntNaf, new Btid(BTID), iccid, id(randX), limit)
                        .requestMac(iccid, id(randX), limit));
    }
}
