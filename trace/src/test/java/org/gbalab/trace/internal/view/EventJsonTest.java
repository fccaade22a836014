package org.gbalab.trace.internal.view;

import static org.assertj.core.api.Assertions.assertThat;
import static org.gbalab.protocol.Octets.hex;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.InstantSource;
import java.util.List;
import org.gbalab.protocol.Octets;
import org.gbalab.protocol.internal.Dissection;
import org.gbalab.protocol.internal.diameter.Avps;
import org.gbalab.protocol.internal.diameter.Command;
import org.gbalab.protocol.internal.diameter.DiameterMessage;
import org.gbalab.protocol.internal.diameter.Dictionary;
import org.gbalab.protocol.internal.diameter.Identity;
import org.gbalab.store.internal.Json;
import org.gbalab.trace.internal.Link;
import org.gbalab.trace.internal.Party;
import org.gbalab.trace.internal.ReferencePoint;
import org.gbalab.trace.internal.Trace;
import org.gbalab.trace.internal.TraceEvent;
import org.gbalab.trace.internal.TraceEvent.Kind;
import org.gbalab.trace.internal.Vocabulary;
import org.gbalab.trace.internal.dissect.ApduDissector;
import org.gbalab.trace.internal.dissect.DiameterDissector;
import org.junit.jupiter.api.Test;

class EventJsonTest {
    private static final Link CARD = new Link(Party.ME, Party.UICC, ReferencePoint.APDU);

    private final Trace trace = new Trace(InstantSource.system());
    private final RecentEvents events = RecentEvents.of(trace::listen);
    private final ApduDissector card = new ApduDissector();

    @Test
    void groupsAndHiddenKeysReachAnotherProcess() {
        Octets key = Octets.repeat(0xAB, 16);
        Avps items = Avps.of(
                Dictionary.SIP_AUTH_DATA_ITEM.of(Avps.of(Dictionary.CONFIDENTIALITY_KEY.of(key))),
                Dictionary.SIP_AUTH_DATA_ITEM.of(Avps.of(Dictionary.INTEGRITY_KEY.of(key))));
        Octets raw = DiameterMessage.request(Command.ZH_MULTIMEDIA_AUTH, 1, new Identity("n.x", "x"), "s", items)
                .encode();
        Link zh = new Link(Party.BSF, Party.AUC, ReferencePoint.ZH);
        trace.message(Kind.REQUEST, zh, () -> raw, () -> DiameterDissector.describe(raw));

        TraceEvent read = EventJson.read(
                written().get(0), new Vocabulary(List.of(Party.BSF, Party.AUC), List.of(ReferencePoint.ZH)));

        assertThat(read.fields(true))
                .containsSequence(
                        new Dissection.Field("SIP-Auth-Data-Item", "", Dissection.Secrecy.PUBLIC, 0),
                        new Dissection.Field("Confidentiality-Key", "(hidden)", Dissection.Secrecy.KEY, 1),
                        new Dissection.Field("SIP-Auth-Data-Item", "", Dissection.Secrecy.PUBLIC, 0),
                        new Dissection.Field("Integrity-Key", "(hidden)", Dissection.Secrecy.KEY, 1));
        assertThat(written().toString()).doesNotContain(key.toHex());
    }

    @Test
    void anAnswerIsFoldedWithItsCommandEvenAfterANote() {
        command("00a4000c023f00");
        answer();
        command("00a4000c022fe2");
        trace.note(Party.ME, ReferencePoint.APDU, () -> new Dissection.Builder().build("delayed", ""));
        answer();
        command("002000010831323334ffffffff");
        answer();
        command("00a4000c023f00");
        answer();

        assertThat(Json.list(written(), event -> event.path("foldedInto").asInt()))
                .containsExactly(1, 1, 1, 0, 1, 0, 0, 8, 8);
    }

    private void command(String apdu) {
        trace.message(Kind.REQUEST, CARD, () -> hex(apdu), () -> card.command(hex(apdu)));
    }

    private void answer() {
        trace.message(Kind.RESPONSE, CARD, () -> hex("9000"), () -> card.response(hex("9000")));
    }

    private JsonNode written() {
        return EventJson.write(events.after(0), false).required("events");
    }
}
