package org.gbalab.net.internal.http;

import java.io.ByteArrayOutputStream;
import java.util.Optional;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import org.eclipse.jetty.io.Content;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.util.BufferUtil;
import org.gbalab.actors.internal.Futures;
import org.gbalab.actors.internal.Quota;
import org.gbalab.protocol.internal.http.HttpResponse;

/** Reads one request's body, within its own limits and the room that the listener has for all bodies. */
final class JettyBody {
    private final Request request;
    private final Quota room;
    private final HttpService service;
    private final ByteArrayOutputStream body = new ByteArrayOutputStream(0);
    private final long start = System.nanoTime();

    JettyBody(Request request, Quota room, HttpService service) {
        this.request = request;
        this.room = room;
        this.service = service;
        Request.addCompletionListener(request, failure -> room.giveBack(body.size()));
    }

    /** Calls one of the two, now or when enough has come. */
    void read(Consumer<byte[]> whole, Consumer<HttpResponse> refused) {
        if (request.getLength() > HttpService.MAX_BODY_BYTES) {
            refused.accept(tooLarge());
            return;
        }
        for (Content.Chunk chunk = request.read(); chunk != null; chunk = request.read()) {
            Optional<HttpResponse> refusal = append(chunk);
            chunk.release();
            if (refusal.isPresent()) {
                refused.accept(refusal.get());
                return;
            }
            if (chunk.isLast()) {
                whole.accept(body.toByteArray());
                return;
            }
        }
        request.demand(() -> read(whole, refused));
    }

    private Optional<HttpResponse> append(Content.Chunk chunk) {
        if (chunk.getFailure() instanceof TimeoutException
                || System.nanoTime() - start > HttpService.IDLE_TIMEOUT.toNanos()) {
            return Optional.of(
                    HttpResponse.text(408, "a body may take " + HttpService.IDLE_TIMEOUT.toSeconds() + " s"));
        }
        if (Content.Chunk.isFailure(chunk)) {
            return Optional.of(
                    HttpResponse.text(400, "the body cannot be read: " + Futures.message(chunk.getFailure())));
        }
        if (body.size() + chunk.remaining() > HttpService.MAX_BODY_BYTES) {
            return Optional.of(tooLarge());
        }
        if (!room.take(chunk.remaining())) {
            return Optional.of(service.tooBusy());
        }
        body.writeBytes(BufferUtil.toArray(chunk.getByteBuffer()));
        return Optional.empty();
    }

    private static HttpResponse tooLarge() {
        return HttpResponse.text(413, "a body has at most " + HttpService.MAX_BODY_BYTES + " bytes");
    }
}
