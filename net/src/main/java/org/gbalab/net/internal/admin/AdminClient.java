package org.gbalab.net.internal.admin;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.HttpURLConnection;
import java.net.Proxy;
import java.net.URI;
import java.time.Duration;
import java.util.Optional;
import org.gbalab.net.internal.HostPort;
import org.gbalab.protocol.BadInputException;
import org.gbalab.protocol.LabException;
import org.gbalab.protocol.internal.Text;
import org.gbalab.store.internal.Json;

/**
 * Calls a running process's admin interface. It uses the JDK's client, which a short command starts fastest.
 *
 * @param patience how long an answer may take
 */
public record AdminClient(HostPort address, String token, Duration patience) {
    private static final int CONNECT_MILLIS = 2_000;

    public JsonNode call(String method, String target) {
        return call(method, target, MissingNode.getInstance());
    }

    public JsonNode call(String method, String target, JsonNode body) {
        try {
            HttpURLConnection http = open(method, target);
            if (!body.isMissingNode()) {
                send(http, body.toString().getBytes(UTF_8));
            }
            int status = http.getResponseCode();
            try (InputStream in = bodyOf(http)) {
                String text = new String(in.readAllBytes(), UTF_8).strip();
                return switch (status) {
                    case 200 -> Json.parse(text);
                    case 400 -> throw new BadInputException(text);
                    case 409 -> throw new LabException(text);
                    default ->
                        throw new LabException("the admin interface at " + address + " answers " + status + ": "
                                + Text.quote(text) + "; restart the lab");
                };
            }
        } catch (IOException e) {
            throw new LabException(
                    "the admin interface at " + address + " failed (" + e.getMessage()
                            + "); see \"subscriber list\" for what was done",
                    e);
        }
    }

    /** What the process says of its health, be that good or bad. Empty if it does not answer. */
    public Optional<JsonNode> health() {
        try {
            HttpURLConnection http = open("GET", "/health");
            try (InputStream in = bodyOf(http)) {
                return Optional.of(Json.parse(new String(in.readAllBytes(), UTF_8)))
                        .filter(health -> health.has("ok"));
            }
        } catch (IOException | BadInputException e) {
            return Optional.empty();
        }
    }

    private HttpURLConnection open(String method, String target) throws IOException {
        HttpURLConnection http = (HttpURLConnection)
                URI.create("http://" + address + target).toURL().openConnection(Proxy.NO_PROXY);
        http.setRequestMethod(method);
        http.setInstanceFollowRedirects(false);
        http.setConnectTimeout(CONNECT_MILLIS);
        http.setReadTimeout((int) patience.toMillis());
        http.setRequestProperty("Authorization", "Bearer " + token);
        return http;
    }

    private static InputStream bodyOf(HttpURLConnection http) throws IOException {
        return http.getResponseCode() == 200
                ? http.getInputStream()
                : requireNonNullElse(http.getErrorStream(), InputStream.nullInputStream());
    }

    /** With a fixed length, the JDK does not silently send a POST twice. */
    private static void send(HttpURLConnection http, byte[] body) throws IOException {
        http.setDoOutput(true);
        http.setFixedLengthStreamingMode(body.length);
        http.setRequestProperty("Content-Type", "application/json");
        try (OutputStream out = http.getOutputStream()) {
            out.write(body);
        }
    }

    @Override
    public String toString() {
        return "the admin interface at " + address;
    }
}
