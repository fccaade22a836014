package org.gbalab.features.internal.target;

import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import org.gbalab.actors.internal.Settings;
import org.gbalab.lab.internal.LabFolder;
import org.gbalab.lab.internal.LabSettings;
import org.gbalab.lab.internal.LabSubscribers;
import org.gbalab.net.internal.Resources;
import org.gbalab.protocol.BadInputException;
import org.gbalab.protocol.LabException;
import org.gbalab.protocol.internal.apdu.CardLink;
import org.gbalab.trace.internal.Trace;
import org.gbalab.trace.internal.TraceEvent;
import org.gbalab.ue.internal.card.PinPad;

/**
 * What scenarios run against.
 *
 * @param folder the running lab; or where a given card's keys, and the ME's settings and credentials, are
 * @param recorder is given each scenario's name and trace, and gives back what takes a running lab's events
 * @param interruption once it is completed, no further step starts
 */
public record Target(
        Kind kind,
        LabFolder folder,
        Map<String, String> settings,
        Optional<GivenCard> card,
        BiFunction<String, Trace, Consumer<TraceEvent>> recorder,
        CompletableFuture<Boolean> interruption) {
    /** Why a scenario did not run to its end. */
    public static final String INTERRUPTED = "the run was interrupted";

    public Target(
            Kind kind,
            LabFolder folder,
            Map<String, String> settings,
            Optional<GivenCard> card,
            BiFunction<String, Trace, Consumer<TraceEvent>> recorder) {
        this(kind, folder, settings, card, recorder, new CompletableFuture<>());
    }

    /** Whose nodes answer. */
    public enum Kind {
        THROW_AWAY,
        RUNNING,
        FOREIGN
    }

    /** A card that scenarios do not make, and cannot look into. One pad serves them all, so a wrong PIN costs one try. */
    public record GivenCard(
            Function<Resources, CardLink> opener, PinPad pinPad, String imei, AtomicBoolean hasMetForeignNodes) {
        public GivenCard(Function<Resources, CardLink> opener, PinPad pinPad, String imei) {
            this(opener, pinPad, imei, new AtomicBoolean());
        }
    }

    public static Target throwAway() {
        return new Target(
                Kind.THROW_AWAY, new LabFolder(Path.of("")), Map.of(), Optional.empty(), (name, trace) -> event -> {});
    }

    /** Refuses once what would otherwise fail every scenario. */
    public Target requireUsable() {
        Settings read = LabSettings.read(folder, settings, false);
        if (kind == Kind.RUNNING
                && LabSubscribers.runningAuc(folder.requireExisting(), read).isEmpty()) {
            throw new LabException("no lab runs in " + folder.path() + "; start it with \"gbalab up\"");
        }
        if (kind == Kind.FOREIGN && card.isEmpty()) {
            throw new BadInputException(
                    "foreign nodes cannot be provisioned from here, so name a card that they know with --imsi, --reader, --modem or --remote");
        }
        return this;
    }
}
