package org.gbalab.lab.internal.admin;

import static java.util.concurrent.CompletableFuture.completedFuture;

import com.fasterxml.jackson.databind.node.TextNode;
import java.util.Optional;
import org.gbalab.lab.internal.LabRuntime;
import org.gbalab.lab.internal.NodeName;
import org.gbalab.lab.internal.view.EventJson;
import org.gbalab.net.internal.Listener;
import org.gbalab.net.internal.NodeContext;
import org.gbalab.net.internal.Parts;
import org.gbalab.net.internal.http.HttpHandler;
import org.gbalab.net.internal.http.HttpService;
import org.gbalab.net.internal.http.JettyListener;
import org.gbalab.protocol.internal.http.HttpResponse;
import org.gbalab.store.internal.Json;
import org.gbalab.store.internal.TextFiles;

/** The HTTP interface through which commands and scenarios reach a running lab. */
public final class AdminInterface {
    private AdminInterface() {}

    /** Everything that it opens is closed with {@code parts}. */
    public static Listener open(LabRuntime lab, Administration administration, Parts parts) {
        NodeContext context = lab.context();
        JsonRoutes routes = new JsonRoutes(context.sockets().workers());
        parts.add(new SubscriberRoutes(administration, routes));
        routes.on(
                        "GET /findings",
                        call -> Json.array(lab.diagnosis().findings(), finding -> Json.object(finding.write())))
                .on("GET /trace", call -> {
                    // Findings enter the trace once they are examined.
                    lab.diagnosis().findings();
                    return EventJson.write(lab.recentEvents().after(call.number("after")), false)
                            .set(
                                    "nodes",
                                    Json.array(
                                            NodeName.network().stream()
                                                    .filter(lab.network()::runsHere)
                                                    .toList(),
                                            node -> new TextNode(node.toString())));
                })
                .on("POST /key-center/deny", call -> {
                    lab.network().denyAtKeyCenter(JsonRoutes.Call.strings(call.body()));
                    return Json.object();
                });
        String token = TextFiles.read(lab.folder().adminToken()).strip();
        HttpHandler handler = (request, tls) -> JsonRoutes.hasToken(request, token)
                ? routes.serve(request)
                : completedFuture(HttpResponse.text(401, "this needs the token in admin.token")
                        .with("WWW-Authenticate", "Bearer"));
        return parts.add(new JettyListener(
                context.listenAddress("admin"),
                new HttpService("the admin interface", Optional.empty(), handler),
                context.runtime().trace()));
    }
}
