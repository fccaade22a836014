package org.gbalab.features.internal.steps;

import static java.util.concurrent.TimeUnit.SECONDS;
import static java.util.stream.Collectors.joining;
import static org.gbalab.protocol.Octets.hex;

import io.cucumber.java.en.Then;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.regex.Pattern;
import org.gbalab.diagnosis.internal.Diagnosis;
import org.gbalab.net.internal.node.NodeType;
import org.gbalab.protocol.Octets;
import org.gbalab.protocol.internal.Text;
import org.gbalab.protocol.internal.apdu.ResponseApdu;
import org.gbalab.protocol.internal.apdu.StatusWord;
import org.gbalab.trace.internal.ReferencePoint;
import org.gbalab.trace.internal.TraceEvent;
import org.gbalab.trace.internal.TraceEvent.Kind;
import org.gbalab.trace.internal.dissect.DiameterDissector;
import org.gbalab.trace.internal.dissect.HttpDissector;
import org.gbalab.trace.internal.view.Ladder;

/** Assertions on the messages of the last action. */
public final class TraceSteps {
    private static final Pattern OF_THE_ME = Pattern.compile("\\b(ME|UICC|Ub|Ua|Gm|APDU|AUTHENTICATE|EF_\\S+)\\b");

    private final Scene scene;

    public TraceSteps(Scene scene) {
        this.scene = scene;
    }

    @Then("the {node} answers {int}")
    @Then("the {node} answers/responds/replies with {int}")
    public void answers(NodeType node, int status) {
        TraceEvent answer = status < 1000 ? lastAnswer(node) : lastDiameterAnswer(node);
        expectCode(
                "the " + node.nameInSteps(),
                answer,
                status < 1000 ? HttpDissector.STATUS : DiameterDissector.RESULT,
                status);
    }

    @Then("the {node} answers {int} with {string}")
    public void answersWith(NodeType node, int status, String text) {
        answers(node, status);
        String answer = (status < 1000 ? lastAnswer(node) : lastDiameterAnswer(node))
                .bytes(false)
                .toText();
        Expect.that(
                answer.contains(text),
                "the " + node.nameInSteps() + "'s answer does not hold " + Text.quote(text) + ". It is:\n"
                        + Text.shorten(answer, 2000));
    }

    @Then("the {node}'s answer lacks {string}")
    public void answerLacks(NodeType node, String text) {
        Expect.that(
                !Text.lower(lastAnswer(node).bytes(true).toText()).contains(Text.lower(text)),
                "the " + node.nameInSteps() + "'s answer does hold " + Text.quote(text));
    }

    @Then("the {node}'s answers are {string}")
    public void allAnswers(NodeType node, String statuses) {
        Expect.equal(
                "the " + node.nameInSteps() + "'s answers were",
                httpAnswers(node).stream()
                        .map(event -> event.field(HttpDissector.STATUS).orElseThrow())
                        .toList(),
                Text.split(statuses, ','));
    }

    @Then("{point} answers {int}")
    public void diameterAnswers(ReferencePoint point, int result) {
        TraceEvent answer = Person.last(application(Kind.RESPONSE, point), "an answer on " + point);
        expectCode(point.toString(), answer, DiameterDissector.RESULT, result);
    }

    @Then("the card's last status word is {word}")
    public void statusWord(String expected) {
        Octets answer = Person.last(application(Kind.RESPONSE, ReferencePoint.APDU), "an answer of the card")
                .bytes(false);
        Expect.equal("the card's last status word was", answer.slice(answer.length() - 2), hex(expected));
    }

    @Then("no {point} request was sent")
    public void noRequest(ReferencePoint point) {
        requests(0, point);
    }

    @Then("{int} {point} request(s) was/were sent")
    public void requests(int count, ReferencePoint point) {
        List<TraceEvent> sent = application(Kind.REQUEST, point);
        Expect.that(
                sent.size() == count,
                Expect.count(sent.size(), point + " request") + (sent.size() == 1 ? " was" : " were") + " sent, not "
                        + count + listed(sent));
    }

    @Then("a(n) {point} request holds {string}")
    public void requestHolds(ReferencePoint point, String text) {
        List<TraceEvent> sent = application(Kind.REQUEST, point);
        Expect.that(
                sent.stream().anyMatch(event -> holds(event, text)),
                "no " + point + " request holds " + Text.quote(text) + listed(sent));
    }

    @Then("no {point} message holds {string}")
    public void noMessageHolds(ReferencePoint point, String text) {
        scene.stage().requireSightOf(point);
        List<TraceEvent> messages = scene.events().stream()
                .filter(event -> event.point() == point && !event.bytes(false).isEmpty())
                .toList();
        Expect.that(!messages.isEmpty(), "there was no " + point + " message to look into");
        List<TraceEvent> holding =
                messages.stream().filter(event -> holds(event, text)).toList();
        Expect.that(holding.isEmpty(), "a message on " + point + " does hold it" + listed(holding));
    }

    @Then("a(n) {point} message holds the IMPI of {string}")
    public void messageHoldsImpi(ReferencePoint point, String name) {
        String impi = scene.person(name).impi.text();
        scene.stage().requireSightOf(point);
        Expect.that(
                scene.events().stream().anyMatch(event -> event.point() == point && holds(event, impi)),
                "no " + point + " message holds " + impi);
    }

    @Then("no {point} message holds the IMPI of {string}")
    public void noMessageHoldsImpi(ReferencePoint point, String name) {
        noMessageHolds(point, scene.person(name).impi.text());
    }

    /** Each row is part of a line of the ladder. Other lines may come between. */
    @Then("the ladder shows, in this order:")
    public void inOrder(List<String> parts) {
        parts.forEach(this::requireSightOf);
        List<TraceEvent> events = scene.events();
        String ladder = events.stream().map(TraceEvent::toString).collect(joining("\n"));
        int from = 0;
        for (String part : parts) {
            int at = ladder.indexOf(part, from);
            if (at < 0) {
                throw new AssertionError("the ladder does not show " + Text.quote(part)
                        + (ladder.contains(part) ? " after the rows before it" : "") + ". In short, it is:\n"
                        + String.join("\n", Ladder.draw(events, false, false)));
            }
            from = at + part.length();
        }
    }

    @Then("the ladder does not show {string}")
    public void absent(String part) {
        requireSightOf(part);
        List<TraceEvent> events = scene.events();
        Expect.that(!events.isEmpty(), "the ladder is empty");
        List<TraceEvent> showing =
                events.stream().filter(event -> event.toString().contains(part)).toList();
        Expect.that(showing.isEmpty(), "the ladder does show " + Text.quote(part) + listed(showing));
    }

    /** For what a timer brings about. */
    @Then("the ladder soon shows {string}")
    public void soon(String part) {
        CompletableFuture<Boolean> seen = new CompletableFuture<>();
        scene.runtime().trace().listen(event -> {
            if (event.toString().contains(part)) {
                seen.complete(true);
            }
        });
        Expect.that(
                scene.events().stream().anyMatch(event -> event.toString().contains(part))
                        || seen.completeOnTimeout(false, 40, SECONDS).join(),
                "the ladder did not show " + Text.quote(part) + " within 40 seconds");
    }

    @Then("the diagnosis is {string}")
    public void diagnosis(String cause) {
        diagnosisWith(cause, "");
    }

    @Then("the diagnosis is {string} and says {string}")
    public void diagnosisWith(String cause, String words) {
        Stage.require(scene.stage().seesAll(), "the nodes' diagnoses cannot be seen from here");
        Stage.require(
                scene.stage().nodesKnowKeys() || !takesKeysAtANode(cause),
                "this diagnosis takes the subscriber's K, which the nodes of a split lab do not have");
        List<TraceEvent> diagnoses = scene.events().stream()
                .filter(event -> event.field(Diagnosis.CAUSE).isPresent())
                .toList();
        Expect.that(!diagnoses.isEmpty(), "there was no diagnosis");
        Expect.that(
                diagnoses.stream()
                        .map(TraceEvent::summary)
                        .anyMatch(summary -> summary.contains("(" + cause + ")") && summary.contains(words)),
                "no diagnosis is " + Text.quote(cause) + (words.isEmpty() ? "" : " and says " + Text.quote(words))
                        + listed(diagnoses));
    }

    /** A refusal by the card is examined where the ME runs, and needs no node. */
    private boolean takesKeysAtANode(String cause) {
        return cause.startsWith("naf-id-")
                || (cause.equals("op-opc-mixed-up")
                        && scene.events().stream()
                                .noneMatch(event -> event.is(TraceEvent.Kind.RESPONSE, ReferencePoint.APDU)
                                        && event.bytes(false)
                                                .equals(ResponseApdu.of(StatusWord.WRONG_MAC)
                                                        .encode())));
    }

    /** Text that is not in the ME's part of the ladder may be in the part that cannot be seen. */
    private void requireSightOf(String part) {
        Stage.require(
                scene.stage().seesAll()
                        || OF_THE_ME.matcher(part).find()
                        || scene.events().stream()
                                .anyMatch(event -> event.toString().contains(part)),
                Text.quote(part) + " is not among the ME's messages, and the others cannot be seen from here");
    }

    /** As text or as hex, and in the keys too, so that a check for a leak can fail. */
    private static boolean holds(TraceEvent event, String text) {
        Octets bytes = event.bytes(true);
        return bytes.toText().contains(text)
                || (text.matches("(\\p{XDigit}{2} ?)+") && bytes.indexOf(hex(text), 0) >= 0);
    }

    private static void expectCode(String who, TraceEvent answer, String field, int expected) {
        String code = answer.field(field).orElse("with no result");
        Expect.that(
                code.equals(Integer.toString(expected)),
                who + " answered " + code + ", not " + expected + listed(List.of(answer)));
    }

    /** Ends a sentence with the messages that it is about. */
    static String listed(List<TraceEvent> events) {
        return events.stream().limit(10).map(event -> "\n  " + event).collect(joining())
                + (events.size() > 10 ? "\n  and more" : "");
    }

    private TraceEvent lastDiameterAnswer(NodeType node) {
        Stage.require(scene.stage().seesAll(), "the messages on Diameter cannot be seen from here");
        return Person.last(
                scene.events().stream()
                        .filter(event -> node.is(event.from())
                                && !event.isHousekeeping()
                                && event.field(DiameterDissector.RESULT).isPresent())
                        .toList(),
                "a Diameter answer of the " + node.nameInSteps());
    }

    private TraceEvent lastAnswer(NodeType node) {
        return Person.last(httpAnswers(node), "an HTTP or SIP answer of the " + node.nameInSteps());
    }

    private List<TraceEvent> httpAnswers(NodeType node) {
        return scene.events().stream()
                .filter(event -> node.is(event.from())
                        && event.field(HttpDissector.STATUS).isPresent())
                .toList();
    }

    /** Leaves out Diameter's own housekeeping. */
    private List<TraceEvent> application(Kind kind, ReferencePoint point) {
        scene.requireAction();
        scene.stage().requireSightOf(point);
        return scene.events().stream()
                .filter(event -> event.is(kind, point) && !event.isHousekeeping())
                .toList();
    }
}
