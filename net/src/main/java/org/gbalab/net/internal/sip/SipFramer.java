package org.gbalab.net.internal.sip;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.channel.ChannelHandlerContext;
import io.netty.handler.codec.ByteToMessageDecoder;
import java.util.List;
import org.gbalab.protocol.Octets;
import org.gbalab.protocol.internal.sip.SipParser;

/** Cuts a TCP stream into messages. After a bad one there is no finding the next, so that is fatal (RFC 3261 18.3). */
final class SipFramer extends ByteToMessageDecoder {
    private int length;

    @Override
    protected void decode(ChannelHandlerContext context, ByteBuf in, List<Object> out) {
        if (!context.channel().isActive()) {
            return;
        }
        // Line ends between messages keep the connection alive (7.5).
        while (in.isReadable() && (in.getByte(in.readerIndex()) == '\r' || in.getByte(in.readerIndex()) == '\n')) {
            in.skipBytes(1);
        }
        if (length == 0) {
            length = SipParser.length(Octets.copyOf(ByteBufUtil.getBytes(
                            in, in.readerIndex(), Math.min(in.readableBytes(), SipParser.MAX_HEAD_BYTES))))
                    .orElse(0);
        }
        if (length > 0 && in.readableBytes() >= length) {
            out.add(Octets.copyOf(ByteBufUtil.getBytes(in.readSlice(length))));
            length = 0;
        }
    }
}
