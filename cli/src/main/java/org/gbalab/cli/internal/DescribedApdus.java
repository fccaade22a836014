package org.gbalab.cli.internal;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;
import org.gbalab.trace.internal.TraceEvent;

/** What each APDU of a card check means. A row has only the bytes, and those alone do not say which file was read. */
final class DescribedApdus implements Consumer<TraceEvent> {
    /** @param line as a row has it: the direction, and the bytes in hex */
    record Apdu(String line, String summary) {}

    private final boolean showKeys;
    private final List<Apdu> apdus = new ArrayList<>();

    DescribedApdus(boolean showKeys) {
        this.showKeys = showKeys;
    }

    @Override
    public synchronized void accept(TraceEvent event) {
        boolean command = event.kind() == TraceEvent.Kind.REQUEST;
        if (command || event.kind() == TraceEvent.Kind.RESPONSE) {
            apdus.add(new Apdu((command ? "> " : "< ") + event.bytes(showKeys).toHex(), event.summary()));
        }
    }

    synchronized List<Apdu> all() {
        return List.copyOf(apdus);
    }

    Reader reader() {
        return new Reader(all());
    }

    /** Goes through the APDUs row by row, since the same bytes mean something else in another directory. */
    static final class Reader {
        private List<Apdu> rest;

        private Reader(List<Apdu> apdus) {
            rest = apdus;
        }

        /** Lines that do not follow those of the row before stay without a description. */
        List<Apdu> next(List<String> lines) {
            int start = Collections.indexOfSubList(rest.stream().map(Apdu::line).toList(), lines);
            if (start < 0) {
                return lines.stream().map(line -> new Apdu(line, "")).toList();
            }
            List<Apdu> found = rest.subList(start, start + lines.size());
            rest = rest.subList(start + lines.size(), rest.size());
            return found;
        }
    }
}
