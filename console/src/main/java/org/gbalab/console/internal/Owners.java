package org.gbalab.console.internal;

import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.gbalab.protocol.Octets;
import org.gbalab.protocol.internal.Dissection;
import org.gbalab.protocol.internal.gba.Tmpi;
import org.gbalab.trace.internal.Party;
import org.gbalab.trace.internal.ReferencePoint;
import org.gbalab.trace.internal.TraceEvent;

/**
 * Works out whose exchange each one is. Only some name the IMPI. Others name a B-TID, which is the RAND of a challenge that was
 * fetched for that IMPI, or share a connection with one that does.
 */
final class Owners {
    private static final int MAX_CLUES = 20_000;
    private static final int MAX_RUNS = 200;
    private static final int RAND_DIGITS = 32;
    private static final Pattern USERNAME = Pattern.compile("(?i)\\busername=\"([^\"]{1,253})\"");
    private static final Pattern BTID = Pattern.compile("([A-Za-z0-9+/]{22}==)@");
    private static final Set<String> RAND_FIELDS = Set.of("RAND", "SIP-Authenticate");

    /** A flow that the console has run. Its card's commands name nobody. */
    private record Run(String impi, Instant start, Instant end) {}

    private final Map<String, String> impiByClue = new LinkedHashMap<>(16, 0.75f, /* accessOrder= */ true);
    private final Deque<Run> runs = new ArrayDeque<>();

    synchronized void runStarts(String impi, Instant now) {
        runs.addFirst(new Run(impi, now, Instant.MAX));
        if (runs.size() > MAX_RUNS) {
            runs.removeLast();
        }
    }

    synchronized void runEnds(Instant now) {
        Run run = runs.removeFirst();
        runs.addFirst(new Run(run.impi(), run.start(), now));
    }

    /** The IMPI for each of these, in their order. It is empty where nothing tells. */
    synchronized List<String> of(List<Exchange> exchanges) {
        List<Optional<String>> named = exchanges.stream().map(Owners::impiIn).toList();
        List<List<String>> clues = exchanges.stream().map(Owners::cluesIn).toList();
        for (int i = 0; i < exchanges.size(); i++) {
            learn(clues.get(i), named.get(i));
        }
        List<Optional<String>> owners = new ArrayList<>();
        for (int i = 0; i < exchanges.size(); i++) {
            owners.add(named.get(i).isPresent() ? named.get(i) : lookUp(clues.get(i)));
        }
        shareAlongConnections(exchanges, owners);
        return withNotesAndRuns(exchanges, owners);
    }

    private void learn(List<String> clues, Optional<String> impi) {
        impi.ifPresent(known -> clues.forEach(clue -> impiByClue.put(clue, known)));
        while (impiByClue.size() > MAX_CLUES) {
            impiByClue.remove(impiByClue.keySet().iterator().next());
        }
    }

    private Optional<String> lookUp(List<String> clues) {
        return clues.stream()
                .flatMap(clue -> Optional.ofNullable(impiByClue.get(clue)).stream())
                .findFirst();
    }

    /** A phone's first request names nobody, and its next on that connection does. */
    private static void shareAlongConnections(List<Exchange> exchanges, List<Optional<String>> owners) {
        Map<Integer, String> byPort = new HashMap<>();
        for (int i = exchanges.size() - 1; i >= 0; i--) {
            TraceEvent event = exchanges.get(i).first();
            int port = event.link().clientPort();
            if (event.link().client() == Party.ME && port != 0) {
                owners.get(i).ifPresent(impi -> byPort.put(port, impi));
                owners.set(i, Optional.ofNullable(byPort.get(port)));
            }
        }
    }

    private List<String> withNotesAndRuns(List<Exchange> exchanges, List<Optional<String>> owners) {
        Map<ReferencePoint, String> latest = new HashMap<>();
        List<String> all = new ArrayList<>();
        for (int i = 0; i < exchanges.size(); i++) {
            TraceEvent event = exchanges.get(i).first();
            String owner = owners.get(i)
                    .or(() -> isOfAPhone(event) ? runAt(event.time()) : Optional.empty())
                    .orElse(event.kind() == TraceEvent.Kind.NOTE ? latest.getOrDefault(event.point(), "") : "");
            if (event.kind() == TraceEvent.Kind.REQUEST) {
                latest.put(event.point(), owner);
            }
            all.add(owner);
        }
        return all;
    }

    private static boolean isOfAPhone(TraceEvent event) {
        return event.link().client() == Party.ME || event.point() == ReferencePoint.APDU;
    }

    private Optional<String> runAt(Instant time) {
        return runs.stream()
                .filter(run -> !time.isBefore(run.start()) && !time.isAfter(run.end()))
                .map(Run::impi)
                .findFirst();
    }

    private static Optional<String> impiIn(Exchange exchange) {
        return fields(exchange)
                .flatMap(field -> name(field).stream())
                .filter(name -> name.contains("@")
                        && !Tmpi.isTmpi(name)
                        && !BTID.matcher(name).lookingAt())
                .findFirst();
    }

    private static Optional<String> name(Dissection.Field field) {
        if (field.name().equalsIgnoreCase("Authorization")) {
            return USERNAME.matcher(field.value()).results().findFirst().map(found -> found.group(1));
        }
        return Optional.of(field.value())
                .filter(value ->
                        field.name().equals("User-Name") || field.name().equals("IMPI"));
    }

    /** Each RAND that it holds, in base64 as in a B-TID. */
    private static List<String> cluesIn(Exchange exchange) {
        return fields(exchange).flatMap(field -> rand(field).stream()).toList();
    }

    private static Optional<String> rand(Dissection.Field field) {
        if (RAND_FIELDS.contains(field.name()) && field.value().matches("\\p{XDigit}{32,}")) {
            return Optional.of(
                    Octets.hex(field.value().substring(0, RAND_DIGITS)).toBase64());
        }
        if (!field.value().contains("==@")) {
            return Optional.empty();
        }
        Matcher btid = BTID.matcher(field.value());
        return btid.find() ? Optional.of(btid.group(1)) : Optional.empty();
    }

    private static Stream<Dissection.Field> fields(Exchange exchange) {
        return exchange.events().stream().flatMap(event -> event.fields(false).stream());
    }
}
