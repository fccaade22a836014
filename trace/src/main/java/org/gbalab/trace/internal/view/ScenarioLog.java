package org.gbalab.trace.internal.view;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import java.util.ArrayList;
import java.util.List;
import org.gbalab.protocol.internal.Text;
import org.gbalab.store.internal.Json;

/** One scenario of a report: its steps, their verdicts, and the events of each. */
public final class ScenarioLog {
    /** @param lastEvent the number of the latest event when it ended */
    private record Step(int line, String text, Verdict verdict, String problem, long lastEvent) {}

    private final String name;
    private final String location;
    private final List<String> tags;
    private final RecentEvents events = new RecentEvents();
    private final List<Step> steps = new ArrayList<>();
    private Verdict verdict = Verdict.UNFINISHED;
    private String problem = "";
    private boolean stopped;

    ScenarioLog(String name, String location, List<String> tags) {
        this.name = name;
        this.location = location;
        this.tags = List.copyOf(tags);
    }

    /** The events since the step before belong to this one. */
    public synchronized void stepEnded(int line, String text, Verdict result, String why) {
        if (!stopped) {
            steps.add(new Step(
                    line, text, result, why, events.after(Long.MAX_VALUE).latest()));
        }
    }

    /** {@code why} is shown if no step has a problem of its own, as when a check at the end fails. */
    public synchronized void ended(Verdict result, String why) {
        if (!stopped) {
            verdict = result;
            problem = steps.stream().allMatch(step -> step.problem().isEmpty()) ? why : "";
        }
    }

    /** What a run reports while it winds down says nothing about the scenario, so it stays as it is now. */
    synchronized void stop() {
        stopped = true;
    }

    synchronized boolean isOpen() {
        return verdict == Verdict.UNFINISHED;
    }

    RecentEvents events() {
        return events;
    }

    /** The chapter's own {@code events} are those that came after its last step. */
    synchronized ObjectNode write(boolean showKeys) {
        RecentEvents.Slice all = events.after(0);
        StepSecrets secrets = new StepSecrets(steps.stream().map(Step::text).toList(), showKeys);
        ObjectNode json = Chapter.outline(secrets.hideIn(name), all, showKeys)
                .put("location", location)
                .put("verdict", Text.label(verdict))
                .put("problem", secrets.hideIn(problem));
        json.set("tags", Json.array(tags, TextNode::new));
        ArrayNode written = json.putArray("steps");
        long before = 0;
        for (Step step : steps) {
            written.addObject()
                    .put("line", step.line())
                    .put("text", secrets.hideIn(step.text()))
                    .put("verdict", Text.label(step.verdict()))
                    .put("problem", secrets.hideIn(step.problem()))
                    .set("events", Chapter.events(between(all, before, step.lastEvent()), showKeys));
            before = step.lastEvent();
        }
        return json.set("events", Chapter.events(between(all, before, all.latest()), showKeys));
    }

    /** Those with a number above {@code after} and up to {@code last}, as far as they were kept. */
    private static RecentEvents.Slice between(RecentEvents.Slice all, long after, long last) {
        long dropped = all.latest() - all.events().size();
        return new RecentEvents.Slice(last, all.events().subList((int) Math.max(0, after - dropped), (int)
                Math.max(0, last - dropped)));
    }
}
