package org.gbalab.net.internal.http;

import io.netty.buffer.ByteBuf;
import io.netty.channel.ChannelHandler;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import java.nio.ByteBuffer;

/**
 * Some clients leave their base64 encoder's line break inside {@code auts="..."}, which no HTTP parser survives. This
 * turns that break, and no other, into blanks before the parser sees it. An instance follows one connection on Ub.
 */
final class AutsRepair {
    private static final String OPENING = "auts=\"";

    /** The 14 octets of AUTS in base64. */
    private static final int VALUE_END = OPENING.length() + 20;

    /** How much of {@code auts="} and its value has just gone by. */
    private int matched;

    /** Line ends since the last other byte. After two, the next request starts. */
    private int lineEnds = 2;

    /** Ub has only GET. Any other request may have a body, which must stay as it is, and is for a NAF on the same port. */
    private boolean onlyGets = true;

    /** Repairs the bytes from {@code from} up to the buffer's limit, in place. */
    void repair(ByteBuffer buffer, int from) {
        for (int i = from; i < buffer.limit() && onlyGets; i++) {
            byte next = buffer.get(i);
            boolean lineBreak = next == '\r' || next == '\n';
            onlyGets = lineBreak || lineEnds < 2 || next == 'G';
            lineEnds = lineBreak ? lineEnds + (next == '\n' ? 1 : 0) : 0;
            if (matched < OPENING.length()) {
                matched = next == OPENING.charAt(matched) ? matched + 1 : 0;
            } else if (matched < VALUE_END) {
                matched = lineBreak || next == '"' ? 0 : matched + 1;
            } else {
                if (lineBreak) {
                    buffer.put(i, (byte) ' ');
                }
                matched = next == '\r' && matched == VALUE_END ? matched + 1 : 0;
            }
        }
    }

    /** The same as a step in a Netty pipeline. */
    ChannelHandler asHandler() {
        return new ChannelInboundHandlerAdapter() {
            @Override
            public void channelRead(ChannelHandlerContext context, Object message) {
                repair(((ByteBuf) message).nioBuffer(), 0);
                context.fireChannelRead(message);
            }
        };
    }
}
