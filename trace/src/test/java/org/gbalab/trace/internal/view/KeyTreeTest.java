package org.gbalab.trace.internal.view;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.gbalab.protocol.Octets;
import org.gbalab.protocol.internal.Dissection;
import org.gbalab.store.internal.Json;
import org.gbalab.trace.internal.Link;
import org.gbalab.trace.internal.Party;
import org.gbalab.trace.internal.ReferencePoint;
import org.gbalab.trace.internal.TraceEvent;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A process sees only one side of a flow, and the tree lists the holders on both. */
class KeyTreeTest {
    private static final Link CARD = new Link(Party.ME, Party.UICC, ReferencePoint.APDU);
    private static final Link UB = new Link(Party.ME, Party.BSF, ReferencePoint.UB);
    private static final Link GM = new Link(Party.ME, Party.IMS, ReferencePoint.GM);
    private static final Link ZH = new Link(Party.BSF, Party.AUC, ReferencePoint.ZH);

    private final List<TraceEvent> events = new ArrayList<>();

    @Test
    void thePhoneSeesThatTheNetworkHasTheKeysOfItsChallenge() {
        answer(UB, Map.of("AUTN", "01"));
        assertThat(keys()).contains("CK: BSF AuC", "IK: BSF AuC", "Ks: ");

        answer(CARD, Map.of("RES", "02", "CK", "03", "IK", "04"));
        answer(UB, Map.of("B-TID", "a@b"));
        assertThat(keys()).containsExactly("CK: UICC ME BSF AuC", "IK: UICC ME BSF AuC", "Ks: ME BSF");
    }

    @ParameterizedTest
    @CsvSource({
        "'', UICC ME BSF AuC, ME BSF",
        "<guss><bsfInfo><uiccType>GBA_U</uiccType></bsfInfo></guss>, UICC BSF AuC, UICC BSF",
        "GUSS TIMESTAMP EQUAL, UICC BSF AuC, BSF"
    })
    void theNetworkTellsFromTheGussWhetherTheMeHasThem(String guss, String ofCk, String ofKs) {
        answer(ZH, Map.of("Confidentiality-Key", "03", "Integrity-Key", "04", "GBA-UserSecSettings", guss));
        answer(UB, Map.of("B-TID", "a@b"));

        assertThat(keys()).containsExactly("CK: " + ofCk, "IK: " + ofCk, "Ks: " + ofKs);
    }

    @Test
    void onlyAnAcceptedRegistrationShowsThatThePhoneHasThem() {
        answer(GM, Map.of("AUTN", "01"));
        answer(GM, Map.of("Status", "200", "CSeq", "1 OPTIONS"));
        assertThat(keys()).containsExactly("CK (IMS): IMS AuC", "IK (IMS): IMS AuC");

        answer(GM, Map.of("Status", "200", "CSeq", "2 REGISTER"));
        assertThat(keys()).containsExactly("CK (IMS): UICC ME IMS AuC", "IK (IMS): UICC ME IMS AuC");
    }

    private void answer(Link link, Map<String, String> fields) {
        Dissection.Builder out = new Dissection.Builder();
        fields.forEach(out::field);
        events.add(new TraceEvent(Instant.EPOCH, TraceEvent.Kind.RESPONSE, link, Octets.EMPTY, out.build("", "")));
    }

    private List<String> keys() {
        return Json.list(
                KeyTree.of(events, false).write().path("children"),
                key -> key.path("name").asText() + ": "
                        + String.join(" ", Json.list(key.path("holders"), JsonNode::asText)));
    }
}
