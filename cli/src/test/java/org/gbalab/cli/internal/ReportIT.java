package org.gbalab.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.TextNode;
import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.InstantSource;
import java.util.List;
import org.gbalab.store.internal.Json;
import org.gbalab.store.internal.TextFiles;
import org.gbalab.testkit.internal.Patience;
import org.gbalab.testkit.internal.Program;
import org.gbalab.testkit.internal.Shell;
import org.gbalab.trace.internal.Trace;
import org.gbalab.trace.internal.view.Report;
import org.gbalab.trace.internal.view.ScenarioLog;
import org.gbalab.trace.internal.view.Verdict;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;

/** The reports, in one real browser. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@Execution(ExecutionMode.SAME_THREAD)
class ReportIT {
    private static final String MARKUP = "</script><script>document.title='owned'</script><img/src=x>";
    private static final String ENTER = "\uE007";
    private static final String ESCAPE = "\uE00C";
    private static final String RIGHT = "\uE014";

    /** Words of the labels that lie on two lines. Punctuation may break an identity. */
    private static final String BROKEN_WORDS = """
            [...document.querySelectorAll('.summary, .parties .lane, .step-text, .check-head > span')]
              .flatMap(label => [...label.childNodes].filter(node => node instanceof Text))
              .flatMap(text => [...text.data.matchAll(/\\w+/g)].filter(word => {
                const range = new Range();
                range.setStart(text, word.index);
                range.setEnd(text, word.index + word[0].length);
                return range.getClientRects().length > 1;
              })).join()""";

    private Shell shell;
    private Browser browser;

    /** One run gives every outcome: its last scenario waits for a registrar that is silent, and is stopped there. */
    @BeforeAll
    void runScenarios(@TempDir Path folder) throws IOException {
        shell = new Shell(folder);
        try (DatagramSocket registrar = new DatagramSocket(0, InetAddress.getLoopbackAddress())) {
            registrar.setSoTimeout(120_000);
            Files.writeString(
                    folder.resolve("report.feature"),
                    TextFiles.resource(ReportIT.class, "/report.feature")
                            .orElseThrow()
                            .replace("MARKUP", MARKUP)
                            .replace("SILENT_REGISTRAR", "127.0.0.1:" + registrar.getLocalPort()));
            try (Program run = shell.start("gbalab run report.feature --report run.html")) {
                browser = new Browser(folder);
                registrar.receive(new DatagramPacket(new byte[1], 1));
                // The process may stay until the step ends, but the report does not wait for that.
                ProcessHandle.of(run.pid()).orElseThrow().destroy();
                Patience.until(
                        () -> assertThat(folder.resolve("run.html")).content().contains("It is stopped"));
            }
        }
    }

    @AfterAll
    void closeBrowser() {
        if (browser != null) {
            browser.close();
        }
    }

    @Test
    void aRunOpensWithTotalsFailuresAndCoverage() throws IOException {
        open("run.html");

        assertThat(texts(".totals")).containsExactly("4 scenarios: 2 failed, 1 unfinished, 1 passed");
        assertThat(browser.text("content")).contains("The run was stopped. Scenarios that had not started");
        assertThat(texts(".results:not(.coverage) :is(.verdict-mark, a)"))
                .containsExactly(
                        "FAIL", "It fails", "FAIL", MARKUP, "unfinished", "It is stopped", "pass", "It passes");
        assertThat(texts(".problem").toString())
                .containsSubsequence("Then it succeeds", "9862", "Given a step such as " + MARKUP, "no such step");
        assertThat(texts(".coverage td:not(:last-child)"))
                .containsExactly("pass", "TS 33.110 4.5.2", "FAIL", "TS 33.220 4.5.2", "FAIL", "TS 33.220 4.5.10");
        assertNothingRanOrLoaded();
        browser.photograph("report-results");
    }

    @Test
    void eachStepHasItsVerdictAndItsMessages() {
        open("run.html");
        press("//a[. = 'It fails']", ENTER);
        browser.await("//h2[contains(., 'It fails')]");

        assertThat(texts(".step .verdict-mark")).containsExactly("pass", "pass", "FAIL", "skipped");
        assertThat(texts(".step [open]"))
                .singleElement()
                .asString()
                .contains("When \"bob\" bootstraps", "GET / as " + MARKUP, "MAA", "9862");
        assertThat(texts(".step.failed")).singleElement().asString().contains("wrong MAC");
        assertThat(texts(".diagnosis")).singleElement().asString().contains("other-keys");
        assertNothingRanOrLoaded();

        open("run.html#3");
        assertThat(texts(".step .verdict-mark")).containsExactly("undefined");
        open("run.html#4");
        assertThat(texts(".step .verdict-mark")).containsExactly("pass", "pass", "unfinished");
        assertThat(texts(".step.unfinished")).singleElement().asString().contains("REGISTER sip:");
    }

    @Test
    void aFailureAfterTheLastStepShowsAndManyPassesFold() {
        try (Report report = new Report(shell.folder().resolve("many.html"), false)) {
            for (int i = 0; i < 30; i++) {
                report.scenario("Fine", "a.feature:" + i, List.of()).ended(Verdict.PASSED, "");
            }
            ScenarioLog last = report.scenario("Late", "a.feature:40", List.of());
            last.stepEnded(41, "Given a fault", Verdict.PASSED, "");
            last.ended(Verdict.FAILED, "no message came for this fault");
        }
        open("many.html");

        assertThat(browser.text("content"))
                .containsSubsequence("1 failed, 30 passed", "Late", "no message came", "The 30 scenarios that passed")
                .doesNotContain("Fine", "stopped");
    }

    @Test
    void aScenarioThatEndsAfterTheStopStaysUnfinished() {
        try (Report report = new Report(shell.folder().resolve("late.html"), false)) {
            ScenarioLog scenario = report.scenario("Cut short", "a.feature:1", List.of());
            report.markStopped();
            scenario.stepEnded(2, "When it goes on", Verdict.SKIPPED, "");
            scenario.ended(Verdict.NOT_APPLICABLE, "interrupted");
        }
        open("late.html#1");

        assertThat(texts(".verdict-mark")).containsExactly("unfinished", "unfinished");
    }

    @Test
    void aFoldedRowOpensToAllItsApdusByKeyboard() {
        open("run.html#1");
        String fold = "//button[@aria-expanded][contains(., 'EF_IMPI')]";
        press(fold, ENTER);

        List<String> apdus = texts(".unfolded .summary");
        assertThat(apdus).contains("SELECT EF_IMPI", "READ BINARY EF_IMPI");
        assertThat(texts("[aria-expanded=true]").get(0)).contains("(" + apdus.size() / 2 + " APDUs)");
        press("//*[@class='unfolded']/button[contains(., 'READ BINARY EF_IMPI')]", ENTER + RIGHT);
        assertThat(texts(":focus").get(0)).contains("File\tEF_IMPI");
        press("//aside", ESCAPE);
        assertThat(texts(":focus .summary")).containsExactly("READ BINARY EF_IMPI");
        press(fold, ENTER);
        assertThat(texts(".unfolded .summary")).isEmpty();
    }

    @Test
    void aMessageShowsItsTreeOrTextButNoSecret() throws IOException {
        open("run.html#1");

        browser.click("//button[contains(., 'MAA') and contains(., 'GUSS')]");
        assertThat(browser.text("details")).contains("TS 29.109 4.2", "2a 2a 2a 2a");
        assertThat(texts("#details details"))
                .anySatisfy(group -> assertThat(group)
                        .startsWith("SIP-Auth-Data-Item")
                        .contains("Confidentiality-Key\t(hidden)")
                        .doesNotContain("GBA-UserSecSettings"));
        browser.click("//button[contains(., 'REGISTER sip:')]");
        assertThat(texts("#details pre.text").get(0))
                .startsWith("REGISTER sip:")
                .contains("CSeq: 1 REGISTER");
        browser.click("//button[contains(., '/whoami')]");
        assertThat(browser.text("details")).contains("Accept\t" + MARKUP);
        assertNothingRanOrLoaded();

        assertThat(Files.readString(shell.folder().resolve("run.html")))
                .contains("types the PIN (hidden)")
                .doesNotContain("47114711", "3437313134373131");
    }

    @Test
    void noLabelBreaksInsideAWord() {
        open("run.html#1");
        assertFitsEveryWidth();
    }

    @Test
    void aTraceShowsWhoHoldsEachKey() throws IOException {
        String key = shell.run("gbalab demo --json --show-keys --report keys.html")
                .json()
                .get("ksLocal")
                .asText();
        open("keys.html");

        assertThat(browser.text("content")).contains(key, "Bootstrapping (GBA_U)", "Key request");
        assertThat(browser.text("secrecy")).isEqualTo("This page holds keys.");
        assertThat(keyHolders())
                .containsExactly(
                        "K UICC AuC",
                        "CK UICC BSF AuC",
                        "IK UICC BSF AuC",
                        "Ks UICC BSF",
                        "Ks_(ext)_NAF UICC ME Key Center BSF",
                        "Ks_int_NAF UICC Key Center BSF",
                        "Ks_local UICC ME Key Center",
                        "CK (IMS) UICC ME IMS AuC",
                        "IK (IMS) UICC ME IMS AuC");
        browser.photograph("report");
    }

    @Test
    void aCardsPageHasWhatItsVendorNeedsAlsoOnPaper() throws IOException {
        shell.run("gbalab " + Shell.ADD + " --profile sysmo-sja5 --pin 47114711")
                .succeeded();
        JsonNode rows = Json.parse(
                        shell.run("gbalab card check --json --pin 47114711 --report card.html --imsi " + Shell.IMSI)
                                .out())
                .required("rows");
        open("card.html");

        assertThat(texts(".check .name"))
                .isEqualTo(Json.list(rows, row -> row.path("name").asText()));
        assertThat(texts(".totals").get(0)).startsWith("5 failed, ");
        assertThat(texts(".identity").get(0)).contains("ICCID\t8900", "ATR\t3b", "IMSI\t" + Shell.IMSI);
        assertThat(texts(".diagnosis").get(0)).contains("ADF_ISIM/EF_IMPI", "TS 31.103 4.2.2", "holds no value");
        assertThat(texts(".remedy").get(0)).contains("select EF.IMPI", "update_binary 8031");
        assertThat(texts(".check[open]")).hasSize(5).first().asString().contains("READ BINARY EF_IMPI", "> 00b0");
        browser.photograph("card-check");

        browser.click("//*[@id='all-apdus']");
        assertThat(texts(".apdu code"))
                .containsExactlyElementsOf(rows.valueStream()
                        .flatMap(row -> row.path("apdus").valueStream().map(JsonNode::asText))
                        .toList());
        assertThat(texts(".apdu span")).contains("RES, CK, IK, 9000").doesNotContain("");
        assertThat(browser.text("content")).contains("VERIFY PIN", "< 2a2a2a2a").doesNotContain("3437313134373131");
        assertFitsEveryWidth();

        // The width of A4 inside its margins, for a user who prefers dark pages.
        resize(680);
        devTools(
                "Emulation.setEmulatedMedia",
                "{'media': 'print', 'features': [{'name': 'prefers-color-scheme', 'value': 'dark'}]}");
        assertFits("paper");
        assertThat(browser.evaluate("getComputedStyle(document.body).backgroundColor")
                        .asText())
                .isEqualTo("rgb(255, 255, 255)");
        assertThat(texts("header").get(0)).doesNotContain("APDUs of every row");
    }

    @Test
    void aCheckThatGivesNoResultSaysWhy() {
        try (CardCheckPage page =
                new CardCheckPage(shell.folder().resolve("lost.html"), false, new Trace(InstantSource.system()))) {
            page.stoppedBy(MARKUP);
        }
        open("lost.html");

        assertThat(browser.text("content")).contains("The check did not finish", MARKUP);
        assertNothingRanOrLoaded();
    }

    private void assertFitsEveryWidth() {
        for (int width : List.of(390, 1024, 1400)) {
            resize(width);
            assertFits(width + " px");
        }
    }

    private void assertFits(String where) {
        assertThat(browser.evaluate(BROKEN_WORDS).asText()).as(where).isEmpty();
        assertThat(browser.evaluate("document.documentElement.scrollWidth - document.documentElement.clientWidth")
                        .asInt(-1))
                .as(where)
                .isZero();
    }

    private void assertNothingRanOrLoaded() {
        assertThat(browser.evaluate(
                                "[document.title.includes('owned'), document.images.length, document.scripts.length, performance.getEntriesByType('resource').length].join()")
                        .asText())
                .isEqualTo("false,0,2,0");
    }

    /** The blank page keeps a change of the fragment from being a move within the old one. */
    private void open(String page) {
        browser.open("about:blank");
        devTools("Emulation.setEmulatedMedia", "{'media': '', 'features': []}");
        resize(1400);
        browser.open(shell.folder().toUri() + page);
    }

    private void resize(int width) {
        devTools(
                "Emulation.setDeviceMetricsOverride",
                "{'width': " + width + ", 'height': 900, 'deviceScaleFactor': 1, 'mobile': false}");
    }

    private void devTools(String command, String parameters) {
        browser.post(
                "/goog/cdp/execute",
                Json.object().put("cmd", command).set("params", Json.parse(parameters.replace('\'', '"'))));
    }

    private void press(String xpath, String keys) {
        browser.post(
                "/element/" + browser.await(xpath) + "/value", Json.object().put("text", keys));
    }

    private List<String> texts(String selector) {
        return Json.list(
                browser.evaluate("[...document.querySelectorAll(" + new TextNode(selector)
                        + ")].map(part => part.innerText.trim())"),
                JsonNode::asText);
    }

    private List<String> keyHolders() {
        return Json.list(
                browser.evaluate(
                        "[...document.querySelectorAll('.keys li > div')].map(key => [...key.querySelectorAll('b, .holder')].map(part => part.textContent).join(' '))"),
                JsonNode::asText);
    }
}
