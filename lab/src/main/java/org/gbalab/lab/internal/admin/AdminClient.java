package org.gbalab.lab.internal.admin;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.HttpURLConnection;
import java.net.Proxy;
import java.net.Socket;
import java.net.URI;
import java.net.URLEncoder;
import java.util.List;
import java.util.Optional;
import org.gbalab.lab.internal.diagnosis.Finding;
import org.gbalab.net.internal.HostPort;
import org.gbalab.protocol.BadInputException;
import org.gbalab.protocol.LabException;
import org.gbalab.protocol.gba.Impi;
import org.gbalab.protocol.gba.Imsi;
import org.gbalab.protocol.internal.Fields;
import org.gbalab.protocol.internal.Text;
import org.gbalab.store.internal.Json;

/** Works through a running lab's admin interface. It uses the JDK's client, which a short command starts fastest. */
final class AdminClient implements Administration {
    private static final int CONNECT_MILLIS = 2_000;
    private static final int READ_MILLIS = 600_000;

    private final HostPort address;
    private final String token;

    AdminClient(HostPort address, String token) {
        this.address = address;
        this.token = token;
    }

    static boolean answers(HostPort address) {
        try (Socket probe = new Socket(Proxy.NO_PROXY)) {
            probe.connect(address.resolve(), CONNECT_MILLIS);
            return true;
        } catch (IOException e) {
            return false;
        }
    }

    @Override
    public Fields add(Fields request) {
        return Json.fields(call(
                "POST", AdminHandler.SUBSCRIBERS, Json.object(request.toMap()).toString()));
    }

    @Override
    public List<Fields> list(String after, int limit, boolean withKeys) {
        return Json.list(
                get(AdminHandler.SUBSCRIBERS + "?after=" + after + "&limit=" + limit + "&keys=" + withKeys),
                Json::fields);
    }

    @Override
    public Fields show(Imsi imsi, boolean withKeys) {
        return Json.fields(get(AdminHandler.SUBSCRIBERS + "/" + imsi + "?keys=" + withKeys));
    }

    @Override
    public Optional<Fields> find(Impi impi) {
        return Json.list(
                        get(AdminHandler.SUBSCRIBERS + "?keys=true&impi=" + URLEncoder.encode(impi.text(), UTF_8)),
                        Json::fields)
                .stream()
                .findFirst();
    }

    @Override
    public Fields remove(Imsi imsi) {
        return Json.fields(call("DELETE", AdminHandler.SUBSCRIBERS + "/" + imsi, ""));
    }

    @Override
    public List<Finding> findings() {
        return Json.list(get(AdminHandler.FINDINGS), finding -> Finding.read(Json.fields(finding)));
    }

    private JsonNode get(String target) {
        return call("GET", target, "");
    }

    private JsonNode call(String method, String target, String body) {
        try {
            HttpURLConnection http = (HttpURLConnection)
                    URI.create("http://" + address + target).toURL().openConnection(Proxy.NO_PROXY);
            http.setRequestMethod(method);
            http.setInstanceFollowRedirects(false);
            http.setConnectTimeout(CONNECT_MILLIS);
            http.setReadTimeout(READ_MILLIS);
            http.setRequestProperty("Authorization", "Bearer " + token);
            if (!body.isEmpty()) {
                send(http, body.getBytes(UTF_8));
            }
            int status = http.getResponseCode();
            try (InputStream in = status == 200
                    ? http.getInputStream()
                    : requireNonNullElse(http.getErrorStream(), InputStream.nullInputStream())) {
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

    /** With a fixed length, the JDK does not silently send a POST twice. */
    private static void send(HttpURLConnection http, byte[] body) throws IOException {
        http.setDoOutput(true);
        http.setFixedLengthStreamingMode(body.length);
        http.setRequestProperty("Content-Type", "application/json");
        try (OutputStream out = http.getOutputStream()) {
            out.write(body);
        }
    }
}
