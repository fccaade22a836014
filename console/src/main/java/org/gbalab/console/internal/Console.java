package org.gbalab.console.internal;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Function;
import java.util.stream.Stream;
import org.gbalab.lab.internal.LabRuntime;
import org.gbalab.lab.internal.Nodes;
import org.gbalab.lab.internal.monitor.Monitors;
import org.gbalab.net.internal.HostPort;
import org.gbalab.net.internal.Resources;
import org.gbalab.net.internal.admin.JsonRoutes;
import org.gbalab.net.internal.context.NodeContext;
import org.gbalab.net.internal.http.HttpService;
import org.gbalab.net.internal.http.JettyListener;
import org.gbalab.net.internal.node.Node;
import org.gbalab.net.internal.node.NodeType;
import org.gbalab.protocol.Octets;
import org.gbalab.protocol.internal.Text;
import org.gbalab.protocol.internal.http.HttpRequest;
import org.gbalab.protocol.internal.http.HttpResponse;
import org.gbalab.store.internal.Json;
import org.gbalab.trace.internal.view.Page;
import org.gbalab.trace.internal.view.RecentEvents;

/** The console: a page, the routes that feed it, and {@code /health} and {@code /metrics}. */
public final class Console extends Node {
    public static final NodeType TYPE = NodeType.tool("console")
            .listensOn("console")
            .needs(NodeType.Secret.OF_A_TERMINAL)
            .build();

    private final LabRuntime lab;
    private final String token;
    private final List<String> hosts;
    private final JsonRoutes routes;

    /** The routes that need no token. */
    private final Map<String, Function<HttpRequest, HttpResponse>> open;

    private final Map<String, Function<HttpRequest, HttpResponse>> downloads;
    private final Octets page = Octets.utf8(Page.build(
            Console.class,
            "console",
            SubscriberRoutes.formData(),
            List.of("widgets", "flow", "network", "subscribers", "subscriber", "forms")));

    public static Console start(LabRuntime lab) {
        return Resources.open(resources -> new Console(resources, lab));
    }

    private Console(Resources resources, LabRuntime lab) {
        super(resources);
        this.lab = lab;
        NodeContext context = lab.context();
        token = context.runtime().randomness().next(16).toHex();
        hosts = context.settings().list("console.hosts", Text::lower);
        LabTrace trace = resources.add(new LabTrace(lab));
        FlowLog log =
                new FlowLog(RecentEvents.of(trace::listen), context.runtime().clock());
        routes = new JsonRoutes(context.sockets().workers());
        new ConsoleRoutes(lab, trace).addTo(routes);
        new SubscriberRoutes(lab).addTo(routes);
        FlowRoutes flows = new FlowRoutes(lab, log);
        flows.addTo(routes);
        Metrics metrics = new Metrics(lab, trace.traffic());
        open = Map.of("GET /health", request -> health(), "GET /metrics", request -> metrics.scrape());
        downloads = Map.of("GET /api/report", flows::report, "GET /api/capture", flows::capture);
        listen(
                "console",
                new JettyListener(
                        context.listenAddress("console"),
                        new HttpService(
                                "the console",
                                Optional.empty(),
                                (request, tls) -> serve(request).thenApply(Console::guarded)),
                        context.sockets()));
    }

    /** With the token, which is new at each start. */
    public String url() {
        return "http://" + requireNonNull(endpoints().get("console")).reachable() + "/?token=" + token;
    }

    private CompletionStage<HttpResponse> serve(HttpRequest request) {
        if (isForeign(request)) {
            return completedFuture(HttpResponse.text(
                    403, "the Host or Origin is not the console's; further names go into console.hosts"));
        }
        String route = request.method() + " " + request.path();
        if (open.containsKey(route)) {
            return onWorker(open.get(route), request);
        }
        boolean isPage = route.equals("GET /");
        boolean tokenInUrl = isPage
                && Octets.utf8(request.queryParameter("token").orElse("")).equals(Octets.utf8(token));
        if (!tokenInUrl && !JsonRoutes.hasToken(request, token)) {
            return completedFuture(
                    HttpResponse.text(401, "open the URL that \"gbalab up\" printed; its token is new at each start")
                            .with("WWW-Authenticate", "Bearer"));
        }
        if (downloads.containsKey(route)) {
            return onWorker(downloads.get(route), request);
        }
        return isPage ? completedFuture(HttpResponse.of(200, "text/html; charset=utf-8", page)) : routes.serve(request);
    }

    private CompletionStage<HttpResponse> onWorker(Function<HttpRequest, HttpResponse> handler, HttpRequest request) {
        return CompletableFuture.supplyAsync(
                () -> handler.apply(request), lab.context().sockets().workers());
    }

    /** Another site can point a name of its own at this port, but not an address. */
    private boolean isForeign(HttpRequest request) {
        String authority = request.headers().first("Host").orElse("");
        return (HostPort.isName(request.host()) && !hosts.contains(Text.lower(request.host())))
                || !request.headers().all("Origin").stream().allMatch(("http://" + authority)::equalsIgnoreCase);
    }

    private HttpResponse health() {
        ObjectNode nodes = ConsoleRoutes.health(lab);
        // A node that nobody has started, or that was stopped on purpose, is no fault.
        Stream<String> down = Nodes.network().stream()
                .filter(node -> !nodes.path(node.toString()).asBoolean()
                        && !lab.network().listedAddresses(node).isEmpty())
                .map(node -> "the node " + node + " does not answer");
        // A process that has two faults joins them as this does.
        Stream<String> reported = new Monitors(lab)
                .health().stream()
                        .filter(process -> process.has("error"))
                        .flatMap(process -> Text.split(process.path("error").asText(), ';').stream())
                        .map(String::strip);
        List<String> faults = Stream.concat(down, reported).distinct().toList();
        ObjectNode health = Json.object().put("ok", faults.isEmpty()).set("nodes", nodes);
        if (!faults.isEmpty()) {
            health.put("error", String.join("; ", faults));
        }
        return HttpResponse.of(faults.isEmpty() ? 200 : 503, "application/json", Octets.utf8(health + "\n"));
    }

    private static HttpResponse guarded(HttpResponse response) {
        return response.with("Cache-Control", "no-store")
                .with("X-Content-Type-Options", "nosniff")
                .with("X-Frame-Options", "DENY");
    }
}
