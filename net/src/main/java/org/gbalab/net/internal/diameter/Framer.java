package org.gbalab.net.internal.diameter;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.channel.ChannelHandlerContext;
import io.netty.handler.codec.ByteToMessageDecoder;
import java.util.List;
import org.gbalab.protocol.Octets;
import org.gbalab.protocol.internal.diameter.DiameterMessage;

/** Cuts a TCP stream into Diameter messages. After a bad header there is no finding the next, so that is fatal. */
final class Framer extends ByteToMessageDecoder {
    @Override
    protected void decode(ChannelHandlerContext context, ByteBuf in, List<Object> out) {
        if (in.readableBytes() < Integer.BYTES || !context.channel().isActive()) {
            return;
        }
        int length = DiameterMessage.length(in.getInt(in.readerIndex()));
        if (in.readableBytes() >= length) {
            out.add(Octets.copyOf(ByteBufUtil.getBytes(in.readSlice(length))));
        }
    }
}
