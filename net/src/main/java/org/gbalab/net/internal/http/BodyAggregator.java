package org.gbalab.net.internal.http;

import io.netty.channel.ChannelFutureListener;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelPipeline;
import io.netty.handler.codec.http.FullHttpResponse;
import io.netty.handler.codec.http.HttpContent;
import io.netty.handler.codec.http.HttpMessage;
import io.netty.handler.codec.http.HttpObject;
import io.netty.handler.codec.http.HttpObjectAggregator;
import java.util.List;
import org.gbalab.actors.internal.Quota;
import org.gbalab.protocol.internal.http.HttpResponse;
import org.jspecify.annotations.Nullable;

/**
 * Gathers one connection's bodies, within their own limits and the room that the listener has for all. A body that is too
 * large gets 400, since the Key Center may use neither 413 nor 417 (TS 33.110 table C.2.2-1).
 */
@SuppressWarnings("FutureReturnValueIgnored") // A failed write closes the channel.
final class BodyAggregator extends HttpObjectAggregator {
    private final HttpService service;
    private final Quota room;
    private int held;
    private long start;
    private boolean refused;

    BodyAggregator(HttpService service, Quota room) {
        super(HttpService.MAX_BODY_BYTES, /* closeOnExpectationFailed= */ true);
        this.service = service;
        this.room = room;
    }

    @Override
    protected void decode(ChannelHandlerContext context, HttpObject part, List<Object> out) throws Exception {
        if (refused) {
            return;
        }
        start = part instanceof HttpMessage ? System.nanoTime() : start;
        int bytes = part instanceof HttpContent content ? content.content().readableBytes() : 0;
        if (System.nanoTime() - start > HttpService.IDLE_TIMEOUT.toNanos()) {
            refuse(context, refusal());
        } else if (room.take(bytes)) {
            held += bytes;
            super.decode(context, part, out);
        } else {
            refuse(context, service.tooBusy());
        }
    }

    /** To be called on the event loop, once a body's request is answered. */
    void giveBack(int bytes) {
        int still = Math.min(bytes, held);
        held -= still;
        room.giveBack(still);
    }

    @Override
    public void channelInactive(ChannelHandlerContext context) throws Exception {
        giveBack(held);
        super.channelInactive(context);
    }

    @Override
    protected @Nullable Object newContinueResponse(HttpMessage head, int maxContentLength, ChannelPipeline pipeline) {
        Object response = super.newContinueResponse(head, maxContentLength, pipeline);
        return response instanceof FullHttpResponse full && full.status().code() >= 400
                ? NettyHttp.write(refusal().closing())
                : response;
    }

    @Override
    protected void handleOversizedMessage(ChannelHandlerContext context, HttpMessage oversized) {
        refuse(context, refusal());
    }

    private void refuse(ChannelHandlerContext context, HttpResponse response) {
        refused = true;
        context.writeAndFlush(NettyHttp.write(response.closing())).addListener(ChannelFutureListener.CLOSE);
    }

    private static HttpResponse refusal() {
        return HttpResponse.text(
                400,
                "a body has at most " + HttpService.MAX_BODY_BYTES + " bytes and may take "
                        + HttpService.IDLE_TIMEOUT.toSeconds() + " s, and the only expectation is 100-continue");
    }
}
