package org.gbalab.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import org.gbalab.protocol.internal.Text;
import org.gbalab.store.internal.Json;
import org.gbalab.testkit.internal.Program;
import org.gbalab.testkit.internal.Shell;
import org.gbalab.testkit.internal.Tools;

/** Headless Chromium, driven through chromedriver's WebDriver interface. It can reach nothing but loopback. */
final class Browser implements AutoCloseable {
    private final Program driver;
    private final HttpClient http = HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .proxy(HttpClient.Builder.NO_PROXY)
            .build();
    private String base;

    Browser(Path folder) {
        Tools.require("chromium", "chromedriver");
        driver = new Program(folder, List.of("chromedriver", "--port=0"));
        try {
            base = "http://127.0.0.1:" + driver.await("started successfully").replaceFirst("(?s).* port (\\d+).*", "$1")
                    + "/session";
            ObjectNode request = Json.object();
            ObjectNode wanted = request.putObject("capabilities").putObject("alwaysMatch");
            wanted.putObject("timeouts").put("implicit", 30_000);
            wanted.putObject("goog:chromeOptions")
                    .set(
                            "args",
                            Json.array(
                                    List.of(
                                            "--headless",
                                            "--no-sandbox",
                                            "--disable-dev-shm-usage",
                                            "--disable-background-networking",
                                            "--no-proxy-server",
                                            "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
                                            "--window-size=1400,1000",
                                            "--user-data-dir=" + folder.resolve("chromium")),
                                    TextNode::new));
            String session = post("", request).path("sessionId").asText();
            base += "/" + session;
        } catch (RuntimeException | AssertionError e) {
            driver.close();
            throw e;
        }
    }

    void open(String url) {
        post("/url", Json.object().put("url", url));
    }

    /** Waits for an element. */
    String await(String xpath) {
        return post("/element", Json.object().put("using", "xpath").put("value", xpath))
                .elements()
                .next()
                .asText();
    }

    /** In one step, since a live page may redraw the element at any time. */
    void click(String xpath) {
        await(xpath);
        evaluate("document.evaluate(" + new TextNode(xpath)
                + ", document, null, XPathResult.FIRST_ORDERED_NODE_TYPE).singleNodeValue.click()");
    }

    String text(String id) {
        return evaluate("document.getElementById('" + id + "').innerText").asText();
    }

    JsonNode evaluate(String expression) {
        ObjectNode call = Json.object().put("script", "return " + expression);
        call.putArray("args");
        return post("/execute/sync", call);
    }

    /** Leaves a picture beside the jar, for people to look at. */
    void photograph(String name) throws IOException {
        Files.write(
                Shell.jar().resolveSibling(name + ".png"),
                Base64.getDecoder().decode(send("GET", "/screenshot", "").asText()));
    }

    JsonNode post(String path, JsonNode body) {
        return send("POST", path, body.toString());
    }

    private JsonNode send(String method, String path, String body) {
        try {
            java.net.http.HttpResponse<String> response = http.send(
                    java.net.http.HttpRequest.newBuilder(URI.create(base + path))
                            .method(method, java.net.http.HttpRequest.BodyPublishers.ofString(body))
                            .build(),
                    java.net.http.HttpResponse.BodyHandlers.ofString());
            assertThat(response.statusCode())
                    .as(body + ": " + Text.shorten(response.body(), 400))
                    .isEqualTo(200);
            return Json.parse(response.body()).path("value");
        } catch (IOException | InterruptedException e) {
            throw new AssertionError(e);
        }
    }

    @Override
    public void close() {
        try {
            send("DELETE", "", "");
        } finally {
            driver.close();
        }
    }
}
