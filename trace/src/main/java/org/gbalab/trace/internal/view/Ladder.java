package org.gbalab.trace.internal.view;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gbalab.protocol.Octets;
import org.gbalab.protocol.internal.Dissection;
import org.gbalab.protocol.internal.Text;
import org.gbalab.trace.internal.Party;
import org.gbalab.trace.internal.TraceEvent;

/**
 * Draws a trace for a terminal, in ASCII: a line down for each party, and an arrow for each message.
 *
 * @param verbose every APDU, and each message's fields and bytes
 */
public record Ladder(List<Party> parties, boolean verbose, boolean showKeys) {
    private static final int LANE = 7;
    private static final int WIDTH = 100;
    private static final int BYTES_PER_LINE = 24;

    /** A whole trace, with a lane for each party that takes part in it. */
    public static List<String> draw(List<TraceEvent> events, boolean verbose, boolean showKeys) {
        Ladder ladder = new Ladder(partiesIn(events), verbose, showKeys);
        List<Rung> rungs = verbose ? events.stream().map(Rung::of).toList() : ApduFolding.fold(events);
        return rungs.stream().flatMap(rung -> ladder.draw(rung).stream()).toList();
    }

    /** From left to right. */
    static List<Party> partiesIn(List<TraceEvent> events) {
        return events.stream()
                .flatMap(event -> Stream.of(event.from(), event.to()))
                .distinct()
                .sorted()
                .toList();
    }

    public String header() {
        return parties.stream()
                .map(party -> (shortName(party) + " ".repeat(LANE)).substring(0, LANE))
                .collect(joining())
                .stripTrailing();
    }

    /** One event, for a trace that is still growing. */
    public List<String> draw(TraceEvent event) {
        return draw(Rung.of(event));
    }

    private List<String> draw(Rung rung) {
        TraceEvent event = rung.event();
        if (event.kind() == TraceEvent.Kind.HEADING) {
            return List.of("", rung.text() + " [" + event.clause() + "]", header());
        }
        int room = WIDTH - lanes().length() - 8;
        List<String> texts = new ArrayList<>(wrap(
                rung.text()
                        + ((verbose || event.isDeviation()) && !event.clause().isEmpty()
                                ? " [" + event.clause() + "]"
                                : ""),
                room));
        event.fields(showKeys).stream()
                .filter(field -> verbose || (showKeys && field.secrecy() == Dissection.Secrecy.KEY))
                .forEach(field -> texts.add(describe(field)));
        Octets bytes = verbose ? event.bytes(showKeys) : Octets.EMPTY;
        for (int from = 0; from < bytes.length(); from += BYTES_PER_LINE) {
            texts.add("  "
                    + bytes.slice(from, Math.min(bytes.length(), from + BYTES_PER_LINE))
                            .toHex());
        }

        String label = event.kind() == TraceEvent.Kind.NOTE ? "" : event.point().toString();
        return IntStream.range(0, texts.size())
                .mapToObj(i ->
                        "%s  %-4s  %s".formatted(i == 0 ? arrow(rung) : lanes(), i == 0 ? label : "", texts.get(i)))
                .toList();
    }

    /** A group has no value, and its members are indented. */
    private String describe(Dissection.Field field) {
        return "  ".repeat(verbose ? 1 + field.depth() : 1)
                + field.name()
                + (field.value().isEmpty() ? "" : " = " + field.value());
    }

    private String lanes() {
        return " " + String.join(" ".repeat(LANE - 1), Collections.nCopies(parties.size(), "|"));
    }

    private String arrow(Rung rung) {
        char[] line = lanes().toCharArray();
        int from = 1 + LANE * parties.indexOf(rung.event().from());
        int to = 1 + LANE * parties.indexOf(rung.event().to());
        if (from == to) {
            line[from] = '*';
            return new String(line);
        }
        int left = Math.min(from, to) + 1;
        int right = Math.max(from, to) - 1;
        Arrays.fill(line, left, right + 1, rung.bothWays() ? '=' : '-');
        if (rung.bothWays() || to < from) {
            line[left] = '<';
        }
        if (rung.bothWays() || to > from) {
            line[right] = '>';
        }
        return new String(line);
    }

    /** A name of several words becomes its initials. A very short one is moved over its line. */
    private static String shortName(Party party) {
        List<String> words = Text.words(party.toString());
        String name = words.size() == 1
                ? words.get(0)
                : words.stream().map(word -> word.substring(0, 1)).collect(joining());
        return name.length() < 3 ? " " + name : name;
    }

    /** Breaks between words only, so that an identity stays whole. */
    private static List<String> wrap(String text, int room) {
        List<String> lines = new ArrayList<>();
        String line = "";
        for (String word : Text.words(text)) {
            if (!line.isEmpty() && line.length() + 1 + word.length() > room) {
                lines.add(line);
                line = "";
            }
            line = line.isEmpty() ? word : line + " " + word;
        }
        lines.add(line);
        return lines;
    }
}
