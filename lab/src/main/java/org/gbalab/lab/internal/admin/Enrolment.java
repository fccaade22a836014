package org.gbalab.lab.internal.admin;

import static org.gbalab.protocol.Octets.hex;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gbalab.auc.internal.Subscription;
import org.gbalab.protocol.BadInputException;
import org.gbalab.protocol.aka.AkaAlgorithm;
import org.gbalab.protocol.aka.Op;
import org.gbalab.protocol.aka.Sqn;
import org.gbalab.protocol.gba.GbaMode;
import org.gbalab.protocol.gba.Imsi;
import org.gbalab.protocol.gba.MacHash;
import org.gbalab.protocol.internal.Fields;
import org.gbalab.protocol.internal.aka.AlgorithmFields;
import org.gbalab.protocol.internal.apdu.Pin;
import org.gbalab.protocol.internal.xml.GussFields;
import org.gbalab.uicc.internal.CardOrder;
import org.gbalab.uicc.internal.CardProfile;

/** What one {@code subscriber add} asks for: the AuC's records, and the cards, which may be made to differ from them. */
record Enrolment(List<Subscription> subscriptions, List<CardOrder> cards, CardProfile profile, Optional<Op> op) {
    static final int MAX_COUNT = 10_000;

    private static final Set<String> NAMES = Stream.of(
                    AlgorithmFields.NAMES,
                    GussFields.NAMES,
                    Set.of(
                            "imsi",
                            "impi",
                            "iccid",
                            "amf",
                            "sqn",
                            "mncLength",
                            "count",
                            "pin",
                            "profile",
                            "profileText",
                            "cardK",
                            "cardOp",
                            "cardOpc",
                            "cardSqn",
                            "cardGba",
                            "cardMacHash"))
            .flatMap(Set::stream)
            .collect(Collectors.toUnmodifiableSet());

    static Enrolment read(Fields request, String keyCenter) {
        request.requireOnly(NAMES);
        Imsi first = request.required("imsi", Imsi::new);
        int count = request.integer("count", 1, MAX_COUNT).orElse(1);
        int mncLength = request.integer("mncLength", 2, 3).orElse(2);
        if (count > 1 && Stream.of("impi", "iccid", "impus").anyMatch(request::has)) {
            throw new BadInputException(
                    "with count, each subscriber's impi, impus and iccid follow from the IMSI, and cannot be given");
        }
        List<Subscription> subscriptions = IntStream.range(0, count)
                .mapToObj(i -> plus(first, i))
                .map(imsi -> Subscription.read(new Fields(Map.of(
                                "impi",
                                imsi.impi(mncLength).text(),
                                "iccid",
                                iccidOf(imsi),
                                "gba",
                                "me",
                                "macHash",
                                "sha1"))
                        .plus(request.toMap())
                        .plus(Map.of("imsi", imsi.digits()))))
                .toList();

        AkaAlgorithm cardAlgorithm =
                BadInputException.within("the card", () -> AlgorithmFields.read(cardKeys(request)));
        Optional<Pin> pin = request.optional("pin", Pin::ofDigits);
        List<CardOrder> cards = subscriptions.stream()
                .map(auc -> new CardOrder(
                        auc.imsi(),
                        mncLength,
                        auc.impi(),
                        auc.iccid(),
                        cardAlgorithm,
                        request.choice("cardMacHash", MacHash.class)
                                .or(auc.gba()::macHash)
                                .orElseThrow(),
                        request.optional("cardSqn", Sqn::parse).orElse(auc.sqn()),
                        request.choice("cardGba", GbaMode.class)
                                .or(auc.gba()::gba)
                                .orElseThrow(),
                        pin,
                        keyCenter))
                .toList();
        return new Enrolment(subscriptions, cards, profile(request), request.optional("op", text -> new Op(hex(text))));
    }

    private static CardProfile profile(Fields request) {
        String name = request.toMap().getOrDefault("profile", CardProfile.DEFAULT);
        String text = request.toMap().get("profileText");
        return text == null
                ? CardProfile.builtIn(name)
                : CardProfile.parse(text, request.has("profile") ? name : "the card profile");
    }

    private static Fields cardKeys(Fields request) {
        Map<String, String> keys = new HashMap<>(request.toMap());
        if (request.has("cardOp") || request.has("cardOpc")) {
            keys.keySet().removeAll(Set.of("op", "opc"));
        }
        Map.of("cardK", "k", "cardOp", "op", "cardOpc", "opc")
                .forEach((override, name) ->
                        request.optional(override, value -> value).ifPresent(value -> keys.put(name, value)));
        return new Fields(keys);
    }

    private static Imsi plus(Imsi first, int offset) {
        int length = first.digits().length();
        String digits = Long.toString(Long.parseLong(first.digits()) + offset);
        String padded = "0".repeat(Math.max(0, length - digits.length())) + digits;
        if (padded.length() > length || !padded.startsWith(first.digits().substring(0, 5))) {
            throw new BadInputException("count: the range would run into another MCC or MNC");
        }
        return new Imsi(padded);
    }

    /** 89, how many digits the IMSI lacks, the IMSI, and a Luhn digit: no two IMSIs share one. */
    private static String iccidOf(Imsi imsi) {
        int lacking = 15 - imsi.digits().length();
        String digits = "890" + lacking + imsi.digits() + "0".repeat(lacking);
        int sum = 0;
        for (int i = 0; i < digits.length(); i++) {
            int digit = (digits.charAt(digits.length() - 1 - i) - '0') * (i % 2 == 0 ? 2 : 1);
            sum += digit / 10 + digit % 10;
        }
        return digits + Math.floorMod(-sum, 10);
    }
}
