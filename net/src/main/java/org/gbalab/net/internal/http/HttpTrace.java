package org.gbalab.net.internal.http;

import java.net.SocketAddress;
import java.util.Optional;
import org.gbalab.protocol.internal.Dissection;
import org.gbalab.protocol.internal.http.HttpRequest;
import org.gbalab.protocol.internal.http.HttpResponse;
import org.gbalab.trace.internal.Link;
import org.gbalab.trace.internal.ReferencePoint;
import org.gbalab.trace.internal.Trace;
import org.gbalab.trace.internal.TraceEvent;
import org.gbalab.trace.internal.dissect.HttpDissector;
import org.gbalab.trace.internal.dissect.NbspDissector;

/** Puts HTTP messages into the trace. */
final class HttpTrace {
    private HttpTrace() {}

    static void request(Trace trace, Link link, HttpRequest request) {
        trace.message(TraceEvent.Kind.REQUEST, link, request::encode, () -> describe(link, request));
    }

    static void response(Trace trace, Link link, HttpRequest request, HttpResponse response) {
        trace.message(TraceEvent.Kind.RESPONSE, link, response::encode, () -> describe(link, request, response));
    }

    static Dissection describe(Link link, HttpRequest request) {
        return link.point() == ReferencePoint.NBSP
                ? NbspDissector.request(request)
                : HttpDissector.request(request, link.point() == ReferencePoint.UB);
    }

    static Dissection describe(Link link, HttpRequest request, HttpResponse response) {
        return link.point() == ReferencePoint.NBSP
                ? NbspDissector.response(response)
                : HttpDissector.response(request, response, link.point() == ReferencePoint.UB);
    }

    /** {@code head} is as much of the request as could be read. */
    static void refusal(Trace trace, Link link, Optional<HttpRequest> head, HttpResponse refusal) {
        if (head.isPresent()) {
            trace.message(
                    TraceEvent.Kind.REQUEST, link, head.get()::encode, () -> HttpDissector.unfinished(head.get()));
        }
        trace.message(TraceEvent.Kind.RESPONSE, link, refusal::encode, () -> HttpDissector.refusal(refusal));
    }

    static void dropped(Trace trace, Link link, SocketAddress client, String why) {
        trace.note(
                link.server(),
                link.point(),
                () -> new Dissection.Builder()
                        .field("Client", client)
                        .build("The " + link.server() + " drops a connection: " + why, "RFC 9112 9"));
    }
}
