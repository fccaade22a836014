package org.gbalab.trace.internal.view;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.gbalab.protocol.Octets;
import org.gbalab.protocol.internal.apdu.CommandApdu;
import org.gbalab.protocol.internal.apdu.Instruction;
import org.gbalab.protocol.internal.apdu.ResponseApdu;
import org.gbalab.protocol.internal.apdu.StatusWord;
import org.gbalab.trace.internal.ReferencePoint;
import org.gbalab.trace.internal.TraceEvent;
import org.gbalab.trace.internal.dissect.ApduDissector;

/** Shortens the card's part of a trace to what matters: each AUTHENTICATE and its answer, and one line for the file work between. */
final class ApduFolding {

    private final List<Rung> rungs = new ArrayList<>();
    private final List<TraceEvent> fileWork = new ArrayList<>();
    /** The latest file work with its answers. It outlives a flush, since a note may come between a command and its answer. */
    private List<TraceEvent> exchanges = new ArrayList<>();

    private boolean authenticating;

    private ApduFolding() {}

    static List<Rung> fold(List<TraceEvent> events) {
        ApduFolding folding = new ApduFolding();
        events.forEach(folding::add);
        folding.flush();
        return folding.rungs;
    }

    private void add(TraceEvent event) {
        if (event.is(TraceEvent.Kind.REQUEST, ReferencePoint.APDU)) {
            addCommand(event);
        } else if (!event.is(TraceEvent.Kind.RESPONSE, ReferencePoint.APDU) || (authenticating && !isInterim(event))) {
            flush();
            rungs.add(Rung.of(event));
        } else if (!authenticating) {
            exchanges.add(event);
        }
    }

    private void addCommand(TraceEvent event) {
        Octets apdu = event.bytes(false);
        int ins = instructionOf(event);
        boolean fetches = ins == Instruction.GET_RESPONSE.code()
                || (ins == Instruction.AUTHENTICATE_ODD.code() && apdu.length() == CommandApdu.HEADER_LENGTH);
        if (!fetches) {
            authenticating = ins == Instruction.AUTHENTICATE.code()
                    || ins == Instruction.AUTHENTICATE_ODD.code()
                    || ins == Instruction.VERIFY_PIN.code();
        }
        if (!authenticating) {
            exchanges = fileWork.isEmpty() ? new ArrayList<>() : exchanges;
            exchanges.add(event);
            fileWork.add(event);
        } else if (!fetches) {
            flush();
            rungs.add(Rung.of(event));
        }
    }

    private void flush() {
        if (fileWork.isEmpty()) {
            return;
        }
        String done = Stream.of(
                        files("read ", Instruction.READ_BINARY, Instruction.READ_RECORD),
                        files("write ", Instruction.UPDATE_BINARY, Instruction.UPDATE_RECORD),
                        fileWork.stream()
                                .filter(command -> instructionOf(command) == Instruction.STATUS.code())
                                .map(TraceEvent::summary)
                                .findFirst()
                                .orElse(""))
                .filter(part -> !part.isEmpty())
                .collect(joining("; "));
        rungs.add(new Rung(
                fileWork.get(0),
                (done.isEmpty() ? fileWork.get(0).summary() : done)
                        + (fileWork.size() > 1 ? " (" + fileWork.size() + " APDUs)" : ""),
                exchanges));
        fileWork.clear();
    }

    private String files(String verb, Instruction... instructions) {
        String names = fileWork.stream()
                .filter(event -> Stream.of(instructions).anyMatch(one -> one.code() == instructionOf(event)))
                .flatMap(event -> event.field(ApduDissector.FILE).stream())
                .distinct()
                .collect(joining(", "));
        return names.isEmpty() ? "" : verb + names;
    }

    private static int instructionOf(TraceEvent command) {
        Octets apdu = command.bytes(false);
        return apdu.length() > 1 ? apdu.get(1) : 0;
    }

    /** Whether it only says that the real answer is still to be fetched, or that more of the command is expected. */
    private static boolean isInterim(TraceEvent answer) {
        Octets apdu = answer.bytes(false);
        if (apdu.length() != 2) {
            return false;
        }
        StatusWord status = ResponseApdu.parse(apdu).status();
        return status.sw1() == StatusWord.SW1_RESPONSE_WAITING
                || status.sw1() == StatusWord.SW1_WRONG_LE
                || status.equals(StatusWord.RESPONSE_READY)
                || status.equals(StatusWord.MORE_EXPECTED);
    }
}
