package org.gbalab.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.gbalab.console.internal.Console;
import org.gbalab.lab.internal.LabRuntime;
import org.gbalab.lab.internal.Nodes;
import org.gbalab.nafkc.internal.keycenter.KeyCenter;
import org.gbalab.net.internal.Resources;
import org.gbalab.protocol.gba.Imsi;
import org.gbalab.protocol.internal.Fields;
import org.gbalab.store.internal.Json;
import org.gbalab.testkit.internal.Patience;
import org.gbalab.testkit.internal.Shell;
import org.gbalab.trace.internal.Deviation;
import org.gbalab.trace.internal.Deviations;
import org.gbalab.trace.internal.Party;
import org.gbalab.trace.internal.ReferencePoint;
import org.gbalab.ue.NafRequest;
import org.gbalab.ue.Ue;
import org.gbalab.ue.internal.ut.Change;
import org.gbalab.ue.internal.ut.UtAccount;
import org.gbalab.ue.internal.ut.UtClient;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;

/** The console's tasks, in a real browser. The tests share it and the lab, and each has subscribers of its own. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@Execution(ExecutionMode.SAME_THREAD)
@SuppressWarnings("NullAway.Init") // JUnit gives the folder only to a method.
class ConsoleIT {
    private static final String MARKUP = "</script><script>document.title='owned'</script><img/src=x>";
    private static final Duration PATIENCE = Duration.ofSeconds(20);
    private static final String TAB = "\ue004";
    private static final String ENTER = "\ue007";
    private static final String UP = "\ue013";

    private final Resources resources = new Resources();
    private Path folder;
    private Browser browser;
    private LabRuntime lab;
    private int visits;

    @BeforeAll
    void start(@TempDir Path temporary) {
        folder = temporary;
        browser = resources.add(new Browser(folder));
        lab = resources.add(LabRuntime.throwAway(Map.of(), Nodes.all()));
        resize(1400, 900);
    }

    @AfterAll
    void stop() {
        resources.close();
    }

    @AfterEach
    void nothingCameFromElsewhereAndNoKeyShows() {
        assertThat(texts("performance.getEntriesByType('resource').map(entry => entry.name)"))
                .isNotEmpty()
                .allMatch(url -> url.startsWith("http://" + lab.network().first("console") + "/api/"));
        assertThat(browser.evaluate(
                                "document.body.outerHTML + [...document.querySelectorAll('input')].map(input => input.value)")
                        .asText())
                .doesNotContain(Shell.K, Shell.OPC);
    }

    @Test
    void aFlowRunsFromTheSubscribersPageAndItsEndIsInSight() throws IOException {
        Imsi imsi = add("001010000000011", Map.of("gba", "u"));
        open("#subscribers/" + imsi);

        browser.click("//*[@id='own-flows']//button[.='Ks_local']");
        awaitText("outcome", "Ks_local is confirmed");
        browser.click("//*[@id='runner']/button[.='Register']");
        awaitText("trace", "200 OK: Contact");

        assertThat(isTrue("scroller.scrollTop > 0 && trace.lastChild.getBoundingClientRect().bottom <= innerHeight"))
                .isTrue();
        assertThat(browser.text("trace")).containsPattern("\\d\\d:\\d\\d:\\d\\d\\.\\d{3}");
        browser.click(message("BIA"));
        assertThat(browser.text("details")).containsPattern("ME-Key-Material\\s+\\(hidden\\)");
        browser.photograph("console");

        browser.click(message("power on"));
        assertThat(isTrue("!newest.hidden"))
                .as("reading an earlier message stops the following")
                .isTrue();
        browser.click("//*[@id='newest']");
        assertThat(isTrue("trace.lastChild.getBoundingClientRect().bottom <= innerHeight"))
                .isTrue();

        browser.click("//*[@id='runner']/a");
        awaitText("own-sessions", "GBA_U");
        assertThat(browser.text("own-contacts")).contains("sip:" + imsi);
        browser.click("//*[@id='card']//summary[contains(., 'ISIM')]");
        assertThat(browser.text("card")).contains("EF_IMPI", imsi + "@ims.");
    }

    @Test
    void theFlowIsFilteredAndSavedAsItIsFiltered() {
        Imsi good = add("001010000000021", Map.of());
        Imsi bad = add("001010000000022", Map.of("cardK", Shell.OPC));
        lab.withUe(good, Ue::bootstrap).orElseThrow();
        lab.withUe(bad, Ue::bootstrap);
        lab.diagnosis().findings();
        new Deviations(lab.context().runtime().trace(), false)
                .accepts(
                        Party.BSF,
                        ReferencePoint.UB,
                        new Deviation(Deviation.Kind.BODY_NOT_HASHED, "found", "accepted", "RFC 2617"));
        open("");

        browser.click("//*[@id='by-failure']");
        awaitRows("9862", "200 OK");
        browser.await("//button[contains(@class, 'diagnosed')][contains(., 'Diagnosis (other-keys)')]");
        browser.await("//button[contains(@class, 'deviates')][contains(., 'body-not-hashed')]");

        browser.click("//*[@id='by-failure']");
        type("#by-subscriber", good.digits());
        awaitRows("200 OK: B-TID", bad.digits());
        type("#by-interface", "Zh");
        awaitRows("MAA", "200 OK");

        devTools(
                "Browser.setDownloadBehavior",
                Json.object().put("behavior", "allow").put("downloadPath", folder.toString()));
        browser.click("//*[@id='save-report']");
        assertThat(saved(".html"))
                .content()
                .contains("MAR: IMPI", good.digits())
                .doesNotContain(bad.digits(), "GET / as");
        browser.click("//*[@id='save-capture']");
        assertThat(saved(".pcapng"))
                .binaryContent()
                .startsWith(0x0a, 0x0d, 0x0d, 0x0a)
                .hasSizeGreaterThan(500);
    }

    @Test
    void theKeyboardPausesTheFlowAndMovesThroughIt() {
        Imsi imsi = add("001010000000031", Map.of());
        open("");
        press("/" + imsi + TAB + TAB);
        lab.withUe(imsi, Ue::bootstrap).orElseThrow();
        awaitText("trace", "200 OK: B-TID");

        press("p");
        lab.withUe(imsi, ue -> ue.register(Duration.ofMinutes(1))).orElseThrow();
        Patience.until(
                PATIENCE, () -> assertThat(browser.text("flow-status")).containsPattern("Paused, [1-9]\\d+ new"));
        assertThat(browser.text("trace")).doesNotContain("REGISTER");
        press("p");
        awaitText("trace", "200 OK: Contact");

        for (int tabs = 0; tabs < 20 && !isTrue("trace.contains(document.activeElement)"); tabs++) {
            press(TAB);
        }
        press(ENTER);
        assertThat(browser.text("details")).startsWith("200 OK: Contact");
        press(UP);
        assertThat(browser.text("details")).startsWith("SAA");

        browser.click("//*[@id='clear']");
        awaitText("no-messages", "No message matches");
    }

    @Test
    void aSubscriberIsAddedEditedAndRemoved() {
        Imsi imsi = new Imsi("001010000000041");
        open("#subscribers");

        browser.click("//*[@id='add']");
        press(imsi + TAB + "15550141" + TAB + Shell.K + TAB + Shell.OPC.substring(2) + ENTER);
        awaitText("form-error", "16");
        assertThat(browser.text("form-error")).containsIgnoringCase("opc").doesNotContain(Shell.OPC.substring(2));
        type("[name=opc]", Shell.OPC + ENTER);
        awaitText("subscription", "tel:+15550141");
        assertThat(browser.text("own-flows")).contains("No Ks_local: the subscriber does not have GBA_U");
        assertThat(texts("[...document.querySelectorAll('#own-flows button')].map(button => button.textContent)"))
                .contains("Bootstrap")
                .doesNotContain("Ks_local");

        browser.click("//*[@id='edit']");
        type("[name=amf]", "9001" + ENTER);
        awaitText("subscription", "9001");
        assertThat(browser.text("subscriber-notice")).isEqualTo("Changed: AMF.");
        assertThat(lab.withUe(imsi, Ue::bootstrap).orElseThrow().btid()).isNotNull();

        browser.click("//*[@id='remove']");
        browser.click("//*[@id='submit']");
        awaitText("list-notice", "Removed " + imsi);
        assertThat(lab.subscription(imsi.impi(2))).isEmpty();
    }

    @Test
    void aFileIsImportedAndSearched() throws IOException {
        Path file = folder.resolve("cards.csv");
        String keys = "," + Shell.K + "," + Shell.OPC + "\n";
        open("#subscribers");
        browser.click("//*[@id='import']");

        Files.writeString(file, "imsi,k,opc\n001010000000051" + keys + "001010000000052,00,00\n");
        type("#file", file.toString());
        browser.click("//*[@id='submit']");
        awaitText("form-error", "Nothing was imported from the file: line 3");

        Path mended = Files.writeString(
                folder.resolve("mended.csv"), "imsi,k,opc\n001010000000051" + keys + "001010000000052" + keys);
        type("#file", mended.toString());
        browser.click("//*[@id='submit']");
        awaitText("list-notice", "2 added");
        awaitText("subscriber-list", "001010000000051");

        type("#search", "0052");
        Patience.until(
                PATIENCE,
                () -> assertThat(texts(
                                "[...document.querySelectorAll('#subscriber-list a')].map(link => link.textContent)"))
                        .containsExactly("001010000000052"));
    }

    @Test
    void callSettingsShowWhatThePhoneHasSetAndAreReset() {
        Imsi imsi = add("001010000000061", Map.of());
        UtAccount account = new UtAccount("http://naf.lab.test", imsi.impi(2).temporaryImpu(), Optional.empty());
        lab.withUe(imsi, ue -> new UtClient(ue::fetch, account).apply(List.of(Change.parse("forward-busy=+15550100"))))
                .orElseThrow();
        open("#subscribers/" + imsi);
        awaitText("call-settings", "on (tel:+15550100)");

        browser.click("//*[@id='call-settings']//button");
        browser.click("//*[@id='submit']");

        browser.await("//*[@id='call-settings']//dt[.='forward-busy']/following-sibling::dd[1][.='off']");
    }

    @Test
    void theMapShowsRatesFailuresAndAStoppedNode() {
        Imsi imsi = add("001010000000071", Map.of("gba", "u"));
        open("#network");
        awaitText("links", "Key Center");

        lab.withUe(imsi, ue -> ue.fetch(NafRequest.get("http://naf.lab.test/nothing")));
        lab.network().stop(KeyCenter.TYPE);
        try {
            browser.await("//*[@id='map']//*[@class='edge active']/*[starts-with(., 'Ub') and contains(., '/s')]");
            browser.await("//*[@id='links']//tr[contains(., 'ME \u2192 NAF')][contains(., 'failing')]");
            browser.await("//*[@id='map']//*[@class='box stopped'][contains(., 'Key Center')]");
            assertThat(browser.text("nodes")).contains("Key Center stopped");
            browser.evaluate("location.hash = '#subscribers/" + imsi + "'");
            awaitText("own-flows", "No Ks_local: the Key Center is not running");
        } finally {
            lab.network().start(Set.of(KeyCenter.TYPE));
        }
    }

    @Test
    void markupStaysTextAndEveryViewFitsANarrowScreen() {
        Imsi imsi = add("001010000000081", Map.of("impi", MARKUP + "@example.org", "impus", "sip:a@example.org"));
        lab.withUe(imsi, Ue::bootstrap).orElseThrow();
        resize(390, 844);
        try {
            open("");
            browser.click(message("GET / as </script>"));
            assertFitsAndShowsMarkup("details");
            Map.of("#subscribers", "subscriber-list", "#subscribers/" + imsi, "subscription", "#network", "sessions")
                    .forEach((view, id) -> {
                        browser.evaluate("location.hash = '" + view + "'");
                        assertFitsAndShowsMarkup(id);
                    });
        } finally {
            resize(1400, 900);
        }
    }

    private void assertFitsAndShowsMarkup(String id) {
        awaitText(id, MARKUP);
        assertThat(browser.evaluate("[document.title, document.images.length, document.scripts.length].join()")
                        .asText())
                .isEqualTo("gbalab console,0,2");
        assertThat(texts("[...document.querySelectorAll('html, body, header, main, #scroller')]"
                        + ".filter(box => box.scrollWidth > box.clientWidth).map(box => box.tagName + box.id)"))
                .isEmpty();
        assertThat(isTrue("document.documentElement.scrollHeight <= innerHeight"))
                .isTrue();
    }

    private Imsi add(String imsi, Map<String, String> more) {
        lab.administer(administration ->
                administration.add(new Fields(Map.of("imsi", imsi, "k", Shell.K, "opc", Shell.OPC)).plus(more)));
        return new Imsi(imsi);
    }

    /** A URL that differs only in its fragment would not load the page anew. */
    private void open(String view) {
        browser.open(lab.network().node(Console.class).orElseThrow().url() + "&visit=" + ++visits + view);
    }

    private static String message(String text) {
        return "//*[@id='trace']/button[contains(., '" + text + "')]";
    }

    private void awaitText(String id, String text) {
        browser.await("//*[@id='" + id + "'][contains(., \"" + text + "\")]");
    }

    private void awaitRows(String shown, String hidden) {
        browser.await("//*[@id='trace'][contains(., '" + shown + "')][not(contains(., '" + hidden + "'))]");
    }

    private Path saved(String extension) {
        awaitText("outcome", extension);
        Path file = folder.resolve(browser.text("outcome").replaceFirst("Saved as (.*)\\.", "$1"));
        Patience.until(PATIENCE, () -> assertThat(file).isNotEmptyFile());
        return file;
    }

    private boolean isTrue(String expression) {
        return browser.evaluate(expression).asBoolean();
    }

    private List<String> texts(String expression) {
        return Json.list(browser.evaluate(expression), JsonNode::asText);
    }

    /** In the place of what the field holds. */
    private void type(String selector, String text) {
        browser.evaluate("document.querySelector(" + new TextNode(selector) + ").value = ''");
        String element = browser.post(
                        "/element", Json.object().put("using", "css selector").put("value", selector))
                .elements()
                .next()
                .asText();
        browser.post("/element/" + element + "/value", Json.object().put("text", text));
    }

    /** Wherever the focus is. */
    private void press(String keys) {
        ObjectNode request = Json.object();
        ArrayNode strokes = request.putArray("actions")
                .addObject()
                .put("type", "key")
                .put("id", "keyboard")
                .putArray("actions");
        keys.chars().mapToObj(Character::toString).forEach(key -> {
            strokes.addObject().put("type", "keyDown").put("value", key);
            strokes.addObject().put("type", "keyUp").put("value", key);
        });
        browser.post("/actions", request);
    }

    private void resize(int width, int height) {
        devTools(
                "Emulation.setDeviceMetricsOverride",
                Json.object()
                        .put("width", width)
                        .put("height", height)
                        .put("deviceScaleFactor", 1)
                        .put("mobile", false));
    }

    private void devTools(String command, JsonNode parameters) {
        browser.post("/goog/cdp/execute", Json.object().put("cmd", command).set("params", parameters));
    }
}
