package org.gbalab.features.internal.steps;

import static java.util.Objects.requireNonNullElse;

import io.cucumber.java.After;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.gbalab.actors.internal.ActorRuntime;
import org.gbalab.actors.internal.trace.TraceEvent;
import org.gbalab.lab.internal.LabInit;
import org.gbalab.lab.internal.LabRuntime;
import org.gbalab.lab.internal.NodeName;
import org.gbalab.net.internal.NodeContext;
import org.gbalab.net.internal.Parts;
import org.gbalab.protocol.BadInputException;
import org.gbalab.protocol.gba.GbaMode;
import org.gbalab.protocol.gba.Impi;
import org.gbalab.protocol.gba.Imsi;
import org.gbalab.protocol.internal.Fields;
import org.gbalab.protocol.internal.Text;
import org.gbalab.ue.Outcome;

/** One scenario's lab, its people, and what has happened since its last action began. */
public final class Scene {
    /** Cucumber makes the instances, on the thread that runs it. */
    private static final ThreadLocal<Map<String, String>> BASE_SETTINGS = ThreadLocal.withInitial(Map::of);

    private final Parts parts = new Parts();
    private final Map<String, String> settings = new LinkedHashMap<>(BASE_SETTINGS.get());
    private final Map<String, Person> people = new HashMap<>();
    private Optional<LabRuntime> lab = Optional.empty();
    private List<TraceEvent> events = List.of();
    private int actionStart;
    private Optional<Outcome<?>> outcome = Optional.empty();

    public static void withBaseSettings(Map<String, String> settings, Runnable scenarios) {
        BASE_SETTINGS.set(settings);
        try {
            scenarios.run();
        } finally {
            BASE_SETTINGS.remove();
        }
    }

    void set(String key, String value) {
        if (lab.isPresent()) {
            throw new BadInputException(
                    "this step changes the lab's settings, so it must come before the first subscriber");
        }
        settings.put(key, value);
    }

    /** Starts with the first step that needs it. */
    LabRuntime lab() {
        if (lab.isEmpty()) {
            lab = Optional.of(parts.add(LabRuntime.throwAway(settings, EnumSet.allOf(NodeName.class))));
            events = runtime().trace().record();
        }
        return lab.get();
    }

    NodeContext context() {
        return lab().context();
    }

    ActorRuntime runtime() {
        return context().runtime();
    }

    /** What is added here is closed with the scenario. */
    Parts parts() {
        return parts;
    }

    /** A subscriber with fresh keys, unless {@code options} give some. */
    void add(String name, GbaMode mode, Map<String, String> options) {
        Map<String, String> fields = new HashMap<>(LabInit.randomSubscriber(
                        new Imsi("00101" + (1_000_000_001 + people.size())),
                        mode,
                        runtime().randomness())
                .toMap());
        if (options.containsKey("op")) {
            fields.remove("opc");
        }
        options.forEach((option, value) -> fields.put(Text.camelCase(option), requireNonNullElse(value, "")));
        Fields added = lab().administer(administration -> administration.add(new Fields(fields)));
        people.put(name, new Person(lab(), added.required("imsi", Imsi::new), added.required("impi", Impi::new)));
    }

    Person person(String name) {
        return Optional.ofNullable(people.get(name))
                .orElseThrow(() -> new BadInputException("no step has added a subscriber " + Text.quote(name)));
    }

    /** From here on, assertions are about what follows. */
    void beginAction() {
        lab().diagnosis().findings();
        actionStart = events.size();
        outcome = Optional.empty();
    }

    <T> Outcome<T> act(Supplier<Outcome<T>> procedure) {
        beginAction();
        Outcome<T> result = procedure.get();
        outcome = Optional.of(result);
        return result;
    }

    Outcome<?> outcome() {
        return outcome.orElseThrow(
                () -> new BadInputException("the last action was not one of a subscriber's procedures"));
    }

    /** The events of the last action. */
    List<TraceEvent> events() {
        return List.copyOf(events).stream().skip(actionStart).toList();
    }

    List<TraceEvent> allEvents() {
        return events;
    }

    @After
    public void close() {
        parts.close();
    }
}
