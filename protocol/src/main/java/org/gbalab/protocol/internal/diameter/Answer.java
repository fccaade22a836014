package org.gbalab.protocol.internal.diameter;

import org.gbalab.protocol.internal.Text;

/** What an application answers. The peer adds Session-Id, origin and the like. */
public record Answer(Result result, Avps avps) {
    public static Answer success(Avps avps) {
        return new Answer(Result.SUCCESS, avps);
    }

    public static Answer refusal(Result result, String why) {
        return new Answer(result, Avps.of(Dictionary.ERROR_MESSAGE.of(why)));
    }

    public static Answer of(DiameterMessage message) {
        return new Answer(Result.of(message.avps()), message.avps());
    }

    /** The result and, if the peer sent one, its explanation. */
    @Override
    public String toString() {
        return result
                + avps.find(Dictionary.ERROR_MESSAGE)
                        .map(why -> " (" + Text.printable(Text.shorten(why, 200)) + ")")
                        .orElse("");
    }
}
