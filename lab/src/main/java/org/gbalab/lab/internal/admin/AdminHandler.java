package org.gbalab.lab.internal.admin;

import static java.util.concurrent.CompletableFuture.completedFuture;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Executor;
import java.util.function.Supplier;
import org.gbalab.actors.internal.Futures;
import org.gbalab.net.internal.http.HttpHandler;
import org.gbalab.net.internal.tls.TlsSession;
import org.gbalab.protocol.BadInputException;
import org.gbalab.protocol.LabException;
import org.gbalab.protocol.Octets;
import org.gbalab.protocol.gba.Impi;
import org.gbalab.protocol.gba.Imsi;
import org.gbalab.protocol.internal.Fields;
import org.gbalab.protocol.internal.Text;
import org.gbalab.protocol.internal.http.HttpRequest;
import org.gbalab.protocol.internal.http.HttpResponse;
import org.gbalab.store.internal.Json;

/** The admin interface's routes. Each needs the lab folder's token. They wait for stores, so they run on a worker. */
public record AdminHandler(Administration administration, String token, Executor workers) implements HttpHandler {
    static final String SUBSCRIBERS = "/subscribers";
    static final String FINDINGS = "/findings";

    @Override
    public CompletionStage<HttpResponse> handle(HttpRequest request, Optional<TlsSession> tls) {
        if (token.isEmpty()
                || !Octets.utf8(request.headers().first("Authorization").orElse(""))
                        .equals(Octets.utf8("Bearer " + token))) {
            return completedFuture(
                    HttpResponse.text(401, "send \"Authorization: Bearer\" and the content of admin.token")
                            .with("WWW-Authenticate", "Bearer"));
        }
        return CompletableFuture.supplyAsync(
                () -> {
                    try {
                        return route(request)
                                .map(json -> HttpResponse.of(200, "application/json", Octets.utf8(json + "\n"))
                                        .with("Cache-Control", "no-store"))
                                .orElse(HttpResponse.text(404, "there is no route " + request));
                    } catch (LabException e) {
                        return HttpResponse.text(409, Futures.message(e));
                    }
                },
                workers);
    }

    private Optional<JsonNode> route(HttpRequest request) {
        boolean withKeys = request.queryParameter("keys").equals(Optional.of("true"));
        String path = request.path();
        boolean one = path.startsWith(SUBSCRIBERS + "/");
        Supplier<Imsi> imsi = () -> new Imsi(path.substring(SUBSCRIBERS.length() + 1));
        return Optional.ofNullable(
                switch (request.method() + " " + (one ? SUBSCRIBERS + "/*" : path)) {
                    case "POST /subscribers" -> json(administration.add(body(request)));
                    case "GET /subscribers" -> Json.array(select(request, withKeys), AdminHandler::json);
                    case "GET /subscribers/*" -> json(administration.show(imsi.get(), withKeys));
                    case "DELETE /subscribers/*" -> json(administration.remove(imsi.get()));
                    case "GET /findings" ->
                        Json.array(administration.findings(), finding -> Json.object(finding.write()));
                    default -> null;
                });
    }

    /** A number would lose an IMSI's leading zeros, and would pass a decimal SQN off as hex. */
    private static Fields body(HttpRequest request) {
        JsonNode body = Json.parse(request.body().toText().replace("\ufeff", ""));
        if (!body.valueStream().allMatch(JsonNode::isTextual)) {
            throw new BadInputException("every value must be a JSON string");
        }
        return Json.fields(body);
    }

    private List<Fields> select(HttpRequest request, boolean withKeys) {
        Optional<Impi> impi = request.queryParameter("impi").map(Impi::new);
        if (impi.isPresent()) {
            return administration
                    .find(impi.get())
                    .map(found -> administration.show(found.required("imsi", Imsi::new), withKeys))
                    .stream()
                    .toList();
        }
        return administration.list(
                request.queryParameter("after").orElse(""),
                request.queryParameter("limit")
                        .map(text -> Text.integer(text, 1, Administration.MAX_PAGE))
                        .orElse(Administration.MAX_PAGE),
                withKeys);
    }

    private static JsonNode json(Fields fields) {
        return Json.object(fields.toMap());
    }

    /** Leaves the token out. */
    @Override
    public String toString() {
        return "AdminHandler";
    }
}
