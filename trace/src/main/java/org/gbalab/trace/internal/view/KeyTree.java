package org.gbalab.trace.internal.view;

import static java.util.stream.Collectors.toCollection;

import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Stream;
import org.gbalab.protocol.BadInputException;
import org.gbalab.protocol.Octets;
import org.gbalab.protocol.gba.GbaMode;
import org.gbalab.protocol.internal.Dissection;
import org.gbalab.protocol.internal.sip.SipRequest;
import org.gbalab.protocol.internal.xml.Guss;
import org.gbalab.store.internal.Json;
import org.gbalab.trace.internal.Party;
import org.gbalab.trace.internal.ReferencePoint;
import org.gbalab.trace.internal.TraceEvent;
import org.gbalab.trace.internal.dissect.HttpDissector;

/**
 * The keys from K down to Ks_local, as far as a trace shows them (TS 33.220 4.5.2, 5.3.2, B.3; TS 33.110 A.2). A
 * holder is listed only if a message shows that it has the key, or has sent something that takes the key.
 */
record KeyTree(List<TraceEvent> ofGba, List<TraceEvent> ofIms, boolean showKeys) {
    private static final List<String> CK_FIELDS = List.of("Confidentiality-Key", "CK");
    private static final List<String> IK_FIELDS = List.of("Integrity-Key", "IK");

    /** A registration has a CK and an IK of its own, which lead to no Ks. */
    static KeyTree of(List<TraceEvent> events, boolean showKeys) {
        List<TraceEvent> ofGba = new ArrayList<>();
        List<TraceEvent> ofIms = new ArrayList<>();
        boolean registering = false;
        for (TraceEvent event : events) {
            ReferencePoint point = event.point();
            registering = event.kind() == TraceEvent.Kind.HEADING ? point == ReferencePoint.GM : registering;
            boolean ims = point == ReferencePoint.GM
                    || point == ReferencePoint.CX
                    || (registering && point == ReferencePoint.APDU);
            (ims ? ofIms : ofGba).add(event);
        }
        return new KeyTree(ofGba, ofIms, showKeys);
    }

    ObjectNode write() {
        Set<Party> gba = holdersOfGbaVector();
        Set<Party> ims = holdersOfImsVector();
        List<ObjectNode> derived = new ArrayList<>();
        ObjectNode ks = ks();
        if (ims.isEmpty() || !gba.isEmpty() || ks.findValues("holders").stream().anyMatch(held -> !held.isEmpty())) {
            derived.addAll(ckAndIk("", gba, ofGba));
            derived.add(ks);
        }
        if (!ims.isEmpty()) {
            derived.addAll(ckAndIk(" (IMS)", ims, ofIms));
        }
        Stream<Party> withK =
                Stream.concat(gba.stream(), ims.stream()).filter(party -> party == Party.UICC || party == Party.AUC);
        return key("K", "The subscriber's secret. It is never sent.", withK, List.of(), derived);
    }

    /** A challenge comes with its keys, and only a card that has derived them can answer it. */
    private Set<Party> holdersOfGbaVector() {
        Set<Party> holders = holdersSeen(ofGba);
        if (isBootstrapped() || answered(ofGba, ReferencePoint.UB, "AUTN")) {
            holders.addAll(List.of(Party.BSF, Party.AUC));
        }
        if (isBootstrapped()) {
            holders.add(Party.UICC);
            ksHolders().forEach(holders::add);
        }
        return holders;
    }

    /** The card gives a registration's keys to the ME, along with RES (TS 31.103 7.1.1.1). */
    private Set<Party> holdersOfImsVector() {
        Set<Party> holders = holdersSeen(ofIms);
        if (answered(ofIms, ReferencePoint.GM, "AUTN")) {
            holders.addAll(List.of(Party.IMS, Party.AUC));
            if (ofIms.stream().anyMatch(KeyTree::acceptsRegistration)) {
                holders.addAll(List.of(Party.UICC, Party.ME));
            }
        }
        return holders;
    }

    private static boolean acceptsRegistration(TraceEvent event) {
        return event.field(HttpDissector.STATUS).equals(Optional.of("200"))
                && event.field("CSeq").orElse("").endsWith(SipRequest.REGISTER);
    }

    private static Set<Party> holdersSeen(List<TraceEvent> events) {
        return Stream.concat(
                        also(answered(events, ReferencePoint.APDU, "RES"), Party.UICC),
                        ends(carriers(events, CK_FIELDS)))
                .collect(toCollection(TreeSet::new));
    }

    private List<ObjectNode> ckAndIk(String suffix, Set<Party> holders, List<TraceEvent> events) {
        return List.of(
                key("CK" + suffix, "f3(K, RAND)", holders.stream(), values(events, CK_FIELDS), List.of()),
                key("IK" + suffix, "f4(K, RAND)", holders.stream(), values(events, IK_FIELDS), List.of()));
    }

    private boolean isBootstrapped() {
        return answered(ofGba, ReferencePoint.UB, "B-TID");
    }

    /** The card's commands show which half of the UE keeps Ks. Without them the GUSS does, which means GBA_ME unless it says otherwise. */
    private Stream<Party> ksHolders() {
        Set<GbaMode> modes = EnumSet.noneOf(GbaMode.class);
        if (answered(ofGba, ReferencePoint.APDU, "RES")) {
            carriers(ofGba, List.of("AUTN*")).forEach(command -> modes.add(GbaMode.U));
            carriers(ofGba, List.of("CK")).forEach(answer -> modes.add(GbaMode.ME));
        } else {
            carriers(ofGba, CK_FIELDS).forEach(vector -> modeOf(vector).ifPresent(modes::add));
        }
        return modes.stream().map(mode -> mode == GbaMode.U ? Party.UICC : Party.ME);
    }

    private static Optional<GbaMode> modeOf(TraceEvent vector) {
        try {
            Guss guss =
                    Guss.parse(Octets.utf8(vector.field("GBA-UserSecSettings").orElse("")));
            return Optional.of(guss.mode().orElse(GbaMode.ME));
        } catch (BadInputException e) {
            return Optional.empty();
        }
    }

    private ObjectNode ks() {
        boolean derivedInMe =
                ofGba.stream().anyMatch(event -> event.marks().contains(Dissection.Mark.NAF_KEY_DERIVED_IN_ME));
        ObjectNode local = derivedKey(
                "Ks_local",
                "KDF(Ks_int_NAF, B-TID, Terminal_ID, ICCID, applications, RANDx, Counter Limit)",
                also(answered(ofGba, ReferencePoint.APDU, "MAC"), Party.UICC),
                List.of("Ks_local"));
        ObjectNode internal = derivedKey(
                "Ks_int_NAF",
                "KDF(Ks, \"gba-u\", RAND, IMPI, NAF_ID)",
                also(answered(ofGba, ReferencePoint.APDU, "Ks_ext_NAF"), Party.UICC),
                List.of("UICC-Key-Material"),
                local);
        ObjectNode external = derivedKey(
                "Ks_(ext)_NAF",
                "KDF(Ks, \"gba-me\", RAND, IMPI, NAF_ID)",
                also(derivedInMe, Party.ME),
                List.of("ME-Key-Material", "Ks_ext_NAF"));
        Stream<Party> holders = isBootstrapped() ? Stream.concat(Stream.of(Party.BSF), ksHolders()) : Stream.empty();
        return key("Ks", "CK, and then IK", holders, List.of(), List.of(external, internal));
    }

    /** Both ends of a message hold the key that is in it. */
    private ObjectNode derivedKey(
            String name, String origin, Stream<Party> implied, List<String> fields, ObjectNode... children) {
        Stream<Party> holders = Stream.concat(implied, ends(carriers(ofGba, fields)));
        return key(name, origin, holders, values(ofGba, fields), List.of(children));
    }

    /** Of several values, the latest is shown. */
    private ObjectNode key(
            String name, String origin, Stream<Party> holders, List<String> values, List<ObjectNode> children) {
        ObjectNode key = Json.object()
                .put("name", name)
                .put("origin", origin)
                .put("value", showKeys && !values.isEmpty() ? values.get(values.size() - 1) : "");
        key.set("holders", Json.array(holders.distinct().sorted().toList(), party -> new TextNode(party.toString())));
        return key.set("children", Json.array(children, Function.identity()));
    }

    /** Another process hides its keys before it hands its events over. */
    private static List<String> values(List<TraceEvent> events, List<String> fields) {
        return events.stream()
                .flatMap(event -> fields.stream().flatMap(field -> event.field(field).stream()))
                .filter(value -> !value.equals(TraceEvent.HIDDEN))
                .toList();
    }

    private static Stream<TraceEvent> carriers(List<TraceEvent> events, List<String> fields) {
        return events.stream()
                .filter(event ->
                        fields.stream().anyMatch(field -> event.field(field).isPresent()));
    }

    private static Stream<Party> ends(Stream<TraceEvent> events) {
        return events.flatMap(event -> Stream.of(event.from(), event.to()));
    }

    private static boolean answered(List<TraceEvent> events, ReferencePoint point, String field) {
        return carriers(events, List.of(field)).anyMatch(event -> event.is(TraceEvent.Kind.RESPONSE, point));
    }

    private static Stream<Party> also(boolean condition, Party party) {
        return condition ? Stream.of(party) : Stream.empty();
    }
}
