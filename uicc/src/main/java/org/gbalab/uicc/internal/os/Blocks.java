package org.gbalab.uicc.internal.os;

import java.util.Optional;
import java.util.function.Supplier;
import org.gbalab.protocol.Octets;
import org.gbalab.protocol.internal.OctetReader;
import org.gbalab.protocol.internal.apdu.StatusWord;
import org.gbalab.protocol.internal.apdu.Tlv;

/** One TLV object that arrives in blocks, and one that leaves in blocks (TS 102 221 11.1.16, 11.3). */
final class Blocks {
    private static final int MAX_OBJECT = 4096;

    private Octets received = Octets.EMPTY;
    private int lastBlockStart;
    private Optional<Octets> outgoing = Optional.empty();
    private int sentFrom;
    private int sentTo;

    /** Adds the next block, and says whether the object is whole. */
    boolean receive(Octets block) {
        return receiveAt(received.length(), block);
    }

    /** Replaces the previous block. */
    boolean receiveAgain(Octets block) {
        Refusal.unless(!received.isEmpty() && outgoing.isEmpty(), StatusWord.CONDITIONS_NOT_MET);
        return receiveAt(lastBlockStart, block);
    }

    private boolean receiveAt(int start, Octets block) {
        Refusal.unless(!block.isEmpty(), StatusWord.WRONG_LENGTH);
        Octets joined = Octets.join(received.slice(0, start), block);
        int missing = missing(joined);
        Refusal.unless(missing >= 0 && joined.length() + missing <= MAX_OBJECT, StatusWord.WRONG_LENGTH);
        received = joined;
        lastBlockStart = start;
        return missing == 0;
    }

    boolean awaitsMore() {
        return !received.isEmpty() && missing(received) > 0;
    }

    /** The object that was received. */
    Octets whole() {
        Refusal.unless(!received.isEmpty() && !awaitsMore(), StatusWord.CONDITIONS_NOT_MET);
        return received;
    }

    /** Tag and length must be in the first block. */
    private static int missing(Octets start) {
        OctetReader reader = new OctetReader("the object", start);
        return Tlv.Header.read(reader).length() - reader.remaining();
    }

    /** Sends from the beginning. The object is made once, however often the terminal asks. */
    Reply sendFirst(Supplier<Octets> object, int limit) {
        outgoing = outgoing.or(() -> Optional.of(object.get()));
        return send(0, limit);
    }

    Reply sendNext(int limit) {
        Refusal.unless(sentTo > 0 && sentTo < outgoing.orElseThrow().length(), StatusWord.CONDITIONS_NOT_MET);
        return send(sentTo, limit);
    }

    Reply sendAgain() {
        Refusal.unless(sentTo > 0, StatusWord.CONDITIONS_NOT_MET);
        return send(sentFrom, sentTo - sentFrom);
    }

    private Reply send(int from, int limit) {
        Octets object = outgoing.orElseThrow();
        int to = Math.min(object.length(), from + limit);
        return new Reply(
                object.slice(from, to), to < object.length() ? StatusWord.MORE_TO_FETCH : StatusWord.OK, () -> {
                    sentFrom = from;
                    sentTo = to;
                });
    }
}
