package org.gbalab.features.internal.steps;

import io.cucumber.java.After;
import io.cucumber.java.AfterStep;
import io.cucumber.java.Before;
import io.cucumber.java.BeforeStep;
import io.cucumber.java.Scenario;
import io.cucumber.java.Status;
import java.time.Duration;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import org.gbalab.actors.internal.Settings;
import org.gbalab.actors.internal.runtime.ActorRuntime;
import org.gbalab.features.internal.target.Target;
import org.gbalab.lab.internal.LabRuntime;
import org.gbalab.net.internal.Resources;
import org.gbalab.net.internal.context.NodeContext;
import org.gbalab.protocol.BadInputException;
import org.gbalab.protocol.gba.GbaMode;
import org.gbalab.protocol.internal.Text;
import org.gbalab.trace.internal.TraceEvent;
import org.gbalab.ue.Outcome;
import org.gbalab.ue.internal.Me;
import org.opentest4j.TestAbortedException;

/** One scenario's lab, its people, and what has happened since its last action began. */
public final class Scene {
    /** Cucumber makes the instances, on the thread that runs it. */
    private static final ThreadLocal<Target> TARGET = ThreadLocal.withInitial(Target::throwAway);

    private static final ThreadLocal<Scene> CURRENT = new ThreadLocal<>();

    private final Target target = TARGET.get();
    private final Resources resources = new Resources();
    private final Map<String, String> settings = new LinkedHashMap<>(target.settings());
    private final Map<String, Person> people = new HashMap<>();
    private String title = "";
    private Optional<Stage> stage = Optional.empty();
    private int actionStart = -1;
    private int stepsSinceFlow;
    private Duration taken = Duration.ZERO;
    private Optional<Outcome<?>> outcome = Optional.empty();

    /** Why the last flow could not run on the card that was given. Unless a step expects just that, the scenario is not applicable. */
    private Optional<String> cardsLack = Optional.empty();

    public static void withTarget(Target target, Runnable scenarios) {
        TARGET.set(target);
        try {
            scenarios.run();
        } finally {
            TARGET.remove();
        }
    }

    /** The scenario that this thread is running. */
    static Scene current() {
        return Optional.ofNullable(CURRENT.get())
                .orElseThrow(() -> new IllegalStateException(
                        "no scenario of gbalab is running; add org.gbalab.features to Cucumber's glue"));
    }

    /** It comes before the hooks of users, and {@link #close} after them. */
    @Before(order = Integer.MIN_VALUE)
    public void open(Scenario scenario) {
        title = scenario.getName();
        CURRENT.set(this);
    }

    @BeforeStep
    public void endIfInterrupted() {
        if (target.interruption().isDone()) {
            throw new TestAbortedException(Target.INTERRUPTED);
        }
    }

    void set(String key, String value) {
        if (stage.isPresent()) {
            throw new BadInputException(
                    "this step changes the lab's settings, so it must come before the first subscriber");
        }
        Settings.requireKnown(key, Settings.defaults(), other -> false);
        Stage.require(
                target.kind() == Target.Kind.THROW_AWAY || key.startsWith("ue."),
                "only the ME's settings can be changed");
        settings.put(key, value);
    }

    /** Starts with the first step that needs it. */
    Stage stage() {
        stage = stage.or(() -> Optional.of(new Stage(target, settings, title, resources)));
        return stage.get();
    }

    LabRuntime lab() {
        return stage().lab;
    }

    NodeContext context() {
        return lab().context();
    }

    ActorRuntime runtime() {
        return context().runtime();
    }

    /** What is added here is closed with the scenario. */
    Resources resources() {
        return resources;
    }

    /** The given card, if there is one and it is still free. Otherwise a new subscriber, with fresh keys unless {@code options} give some. */
    void add(String name, GbaMode mode, Map<String, String> options) {
        if (people.containsKey(name)) {
            throw new BadInputException("there is already a subscriber " + Text.quote(name));
        }
        Optional<Target.GivenCard> given = target.card().filter(card -> people.isEmpty());
        Stage.require(given.isEmpty() || options.isEmpty(), "the card that was given cannot be personalised");
        people.put(
                name,
                given.map(card -> new GivenCardSetup(target, card, stage()).enrol(mode))
                        .orElseGet(
                                () -> new NewSubscribers(stage(), resources).provision(people.size(), mode, options)));
    }

    boolean hasGivenCard() {
        return target.card().isPresent();
    }

    Person person(String name) {
        requireNoLack();
        return Optional.ofNullable(people.get(name))
                .orElseThrow(() -> new BadInputException("no step has added a subscriber " + Text.quote(name)));
    }

    /** From here on, assertions are about what follows. */
    void beginAction() {
        requireNoLack();
        actionStart = stage().events().size();
        outcome = Optional.empty();
    }

    <T> Outcome<T> act(Supplier<Outcome<T>> procedure) {
        beginAction();
        long start = System.nanoTime();
        Outcome<T> result = procedure.get();
        taken = Duration.ofNanos(System.nanoTime() - start);
        outcome = Optional.of(result);
        stepsSinceFlow = 0;
        return result;
    }

    /** Runs one of an ME's procedures. */
    <T> Outcome<T> act(Person person, Function<Me, Outcome<T>> procedure) {
        Outcome<T> result = act(() -> procedure.apply(person.me()));
        person.remember(result, stage().btidSince(actionStart));
        if (result instanceof Outcome.Failed<T> failed
                && !person.isSimulated()
                && person.me().lastFailureWasALack()) {
            cardsLack = Optional.of(failed.message());
        }
        return result;
    }

    /** For a step that expects the last flow to have failed with these words. */
    void expectFailure(String words) {
        cardsLack = cardsLack.filter(lack -> !lack.contains(words));
    }

    private void requireNoLack() {
        Stage.require(cardsLack.isEmpty(), cardsLack.orElse(""));
    }

    Outcome<?> outcome() {
        requireNoLack();
        return outcome.orElseThrow(
                () -> new BadInputException("the last action was not one of a subscriber's procedures"));
    }

    Duration timeTaken() {
        outcome();
        return taken;
    }

    Set<String> names() {
        return Set.copyOf(people.keySet());
    }

    /** The events of the last action. */
    List<TraceEvent> events() {
        requireNoLack();
        return stage().events().stream()
                .skip(Math.max(0, actionStart))
                .sorted(Comparator.comparing(TraceEvent::time))
                .toList();
    }

    /** That nothing was sent says little if nothing was done. */
    void requireAction() {
        if (actionStart < 0) {
            throw new BadInputException("no step so far has sent anything");
        }
    }

    @AfterStep
    public void endStep() {
        stepsSinceFlow++;
        stage.ifPresent(Stage::catchUp);
    }

    /** A fault that never struck, or a failure that nothing looked at, means that the scenario has not tested what it says. */
    @After(order = Integer.MIN_VALUE)
    public void close(Scenario scenario) {
        CURRENT.remove();
        List<String> unused = stage.map(
                        used -> used.lab.context().runtime().trace().faults().waiting())
                .orElse(List.of());
        people.values().forEach(Person::switchOff);
        resources.close();
        if (scenario.getStatus() == Status.PASSED) {
            requireNoLack();
        }
        if (stepsSinceFlow == 1
                && scenario.getStatus() == Status.PASSED
                && outcome.orElse(null) instanceof Outcome.Failed<?> failed) {
            throw new AssertionError("the last step failed, and no Then follows it: " + failed.message());
        }
        if (!unused.isEmpty() && scenario.getStatus() == Status.PASSED) {
            throw new AssertionError("no message came for this fault: " + unused.get(0));
        }
    }
}
