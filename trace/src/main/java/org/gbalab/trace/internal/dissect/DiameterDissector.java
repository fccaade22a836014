package org.gbalab.trace.internal.dissect;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.gbalab.protocol.Octets;
import org.gbalab.protocol.aka.Autn;
import org.gbalab.protocol.aka.Rand;
import org.gbalab.protocol.gba.NafId;
import org.gbalab.protocol.internal.Dissection;
import org.gbalab.protocol.internal.Dissection.Secrecy;
import org.gbalab.protocol.internal.OctetReader;
import org.gbalab.protocol.internal.Text;
import org.gbalab.protocol.internal.diameter.Answer;
import org.gbalab.protocol.internal.diameter.Avp;
import org.gbalab.protocol.internal.diameter.AvpType;
import org.gbalab.protocol.internal.diameter.AvpType.Format;
import org.gbalab.protocol.internal.diameter.Command;
import org.gbalab.protocol.internal.diameter.CxUser;
import org.gbalab.protocol.internal.diameter.DiameterException;
import org.gbalab.protocol.internal.diameter.DiameterMessage;
import org.gbalab.protocol.internal.diameter.Dictionary;
import org.gbalab.protocol.internal.diameter.Result;
import org.gbalab.protocol.internal.diameter.VectorAnswer;

/** Describes Diameter messages. */
public final class DiameterDissector {
    /** The name of the field that holds an answer's result code. */
    public static final String RESULT = "Result";

    private static final int MAX_DEPTH = 8;
    private static final int RAND_AND_AUTS_BYTES = 30;

    /** What a summary calls the AVPs that matter most. */
    private static final Map<AvpType<?>, String> HEADLINES = Map.of(
            Dictionary.CONFIDENTIALITY_KEY,
            "CK",
            Dictionary.INTEGRITY_KEY,
            "IK",
            Dictionary.USER_DATA,
            "profile",
            Dictionary.TRANSACTION_IDENTIFIER,
            "B-TID",
            Dictionary.NAF_ID,
            "NAF_ID",
            Dictionary.ME_KEY_MATERIAL,
            "Ks_(ext)_NAF",
            Dictionary.UICC_KEY_MATERIAL,
            "Ks_int_NAF");

    private final Dissection.Builder out = new Dissection.Builder();
    private final List<String> headlines = new ArrayList<>();
    private final DiameterMessage header;

    private DiameterDissector(DiameterMessage header) {
        this.header = header;
        if (header.command().map(command -> command.application() == 0).orElse(true)) {
            out.mark(Dissection.Mark.HOUSEKEEPING);
        }
        if (header.is(Command.DEVICE_WATCHDOG)) {
            out.mark(Dissection.Mark.WATCHDOG);
        }
    }

    /** Takes any message whose header is sound. */
    public static Dissection describe(Octets raw) {
        return new DiameterDissector(DiameterMessage.parseHeader(raw)).run(raw);
    }

    private Dissection run(Octets raw) {
        String summary = header.toString();
        try {
            walk(raw.slice(DiameterMessage.HEADER_LENGTH), DiameterMessage.HEADER_LENGTH, 1, /* echoed= */ false);
            if (!header.isRequest()) {
                Answer answer = Answer.of(DiameterMessage.parse(raw));
                out.field(RESULT, answer.result().code());
                summary += answer.result().equals(Result.SUCCESS) ? "" : " " + answer;
            }
            summary += headlines.isEmpty() ? "" : ": " + String.join(", ", headlines);
        } catch (DiameterException e) {
            out.hide(DiameterMessage.HEADER_LENGTH, raw.length(), Secrecy.KEY);
            summary += ", malformed: " + e.getMessage();
        }
        return out.build(summary, header.command().map(Command::clause).orElse("RFC 6733 3"));
    }

    /** @param echoed whether they are inside a Failed-AVP, which repeats what was wrong or missing in the request */
    private void walk(Octets avps, int offset, int depth, boolean echoed) {
        OctetReader reader = new OctetReader("an AVP", avps);
        while (reader.remaining() > 0) {
            int position = reader.position();
            Avp avp = Avp.read(reader);
            int start = offset + position + ((avps.get(position + 4) & 0x80) == 0 ? 8 : 12);
            Optional<AvpType<?>> known = Dictionary.find(avp);
            Format<?> format = known.<Format<?>>map(AvpType::format).orElse(Format.KEY);
            known.filter(type -> !echoed && !avp.data().isEmpty())
                    .flatMap(type -> headline(type, avp))
                    .ifPresent(headlines::add);
            if (format.equals(Format.GROUPED) && depth < MAX_DEPTH && !echoed) {
                out.group(
                        avp.toString(),
                        () -> walk(avp.data(), start, depth + 1, known.equals(Optional.of(Dictionary.FAILED_AVP))));
            } else if (format.secret()
                    || format.equals(Format.GROUPED)
                    || (echoed && !isReadable(known.orElseThrow(), avp))) {
                // What is not understood may hold a key.
                out.key(avp.toString(), avp.data())
                        .hide(start, start + avp.data().length(), Secrecy.KEY);
            } else {
                out.field(avp.toString(), value(known.orElseThrow(), avp));
            }
        }
    }

    private Optional<String> headline(AvpType<?> type, Avp avp) {
        if (type.equals(Dictionary.SERVER_ASSIGNMENT_TYPE)) {
            return Optional.of(Text.label(Dictionary.SERVER_ASSIGNMENT_TYPE.read(avp, CxUser.Assignment::of)));
        }
        if (type.equals(Dictionary.PUBLIC_IDENTITY) && header.isRequest()) {
            return Optional.of("IMPU");
        }
        if (type.equals(Dictionary.SIP_AUTHORIZATION)) {
            return header.isRequest()
                    ? Optional.of("RAND, AUTS").filter(both -> avp.data().length() == RAND_AND_AUTS_BYTES)
                    : Optional.of("XRES");
        }
        if (type.equals(Dictionary.SIP_AUTHENTICATE)) {
            return Optional.of("RAND, AUTN").filter(both -> avp.data().length() >= Rand.LENGTH + Autn.LENGTH);
        }
        if (type.equals(Dictionary.GBA_USER_SEC_SETTINGS) && avp.data().equals(VectorAnswer.UNCHANGED)) {
            return Optional.of("settings unchanged");
        }
        if (type.equals(Dictionary.GBA_USER_SEC_SETTINGS)) {
            return Optional.of(header.is(Command.ZN_BOOTSTRAPPING_INFO) ? "USS" : "GUSS");
        }
        return type.equals(Dictionary.USER_NAME) && header.isRequest()
                ? Optional.of("IMPI")
                : Optional.ofNullable(HEADLINES.get(type));
    }

    private static boolean isReadable(AvpType<?> type, Avp avp) {
        try {
            value(type, avp);
            return true;
        } catch (DiameterException e) {
            return false;
        }
    }

    private static <T> String value(AvpType<T> type, Avp avp) {
        if (type.equals(Dictionary.NAF_ID) && !avp.data().isEmpty()) {
            return Dictionary.NAF_ID.read(avp, NafId::new).toString();
        }
        return type.equals(Dictionary.GBA_USER_SEC_SETTINGS)
                        || type.equals(Dictionary.USER_DATA)
                        || avp.data().isEmpty()
                ? avp.data().toText()
                : type.read(avp, String::valueOf);
    }
}
