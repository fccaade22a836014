package org.gbalab.console.internal;

import java.time.Duration;
import java.util.List;
import org.gbalab.actors.internal.Settings;
import org.gbalab.auc.internal.Auc;
import org.gbalab.bsf.internal.Bsf;
import org.gbalab.ims.internal.Registrar;
import org.gbalab.nafkc.internal.keycenter.KeyCenter;
import org.gbalab.nafkc.internal.naf.Naf;
import org.gbalab.net.internal.node.NodeType;
import org.gbalab.protocol.gba.ApplicationPair;
import org.gbalab.ue.NafRequest;
import org.gbalab.ue.NafResponse;
import org.gbalab.ue.Outcome;
import org.gbalab.ue.Ue;

/** What the console can run with a simulated card. */
enum Flow {
    REGISTER("Register"),
    DEREGISTER("De-register"),
    BOOTSTRAP("Bootstrap"),
    WHOAMI("Ask the NAF"),
    LOCAL_KEY("Ks_local");

    private final String title;

    Flow(String title) {
        this.title = title;
    }

    String title() {
        return title;
    }

    /** The nodes that the ME talks to. Whether those reach the {@link Auc} is theirs to say. */
    List<NodeType> nodes() {
        return switch (this) {
            case REGISTER, DEREGISTER -> List.of(Registrar.TYPE);
            case BOOTSTRAP -> List.of(Bsf.TYPE);
            case WHOAMI -> List.of(Bsf.TYPE, Naf.TYPE);
            case LOCAL_KEY -> List.of(Bsf.TYPE, KeyCenter.TYPE);
        };
    }

    /** The value is a sentence for the user. */
    Outcome<String> run(Ue ue, Settings settings) {
        return switch (this) {
            case REGISTER ->
                ue.register(Duration.ofHours(1)).flatMap(done -> say("Registered as " + done.impu() + "."));
            case DEREGISTER -> ue.register(Duration.ZERO).flatMap(done -> say("De-registered " + done.impu() + "."));
            case BOOTSTRAP -> ue.bootstrap().flatMap(run -> say("Bootstrapped with " + run.mode() + "."));
            case WHOAMI ->
                ue.fetch(NafRequest.get("http://" + settings.texts("naf.names").get(0) + "/whoami"))
                        .flatMap(Flow::judge);
            case LOCAL_KEY ->
                ue.establishLocalKey(ApplicationPair.PLATFORM)
                        .flatMap(key -> say(
                                key.reused()
                                        ? "Card and terminal still share their Ks_local."
                                        : "Ks_local is confirmed."));
        };
    }

    private static Outcome<String> judge(NafResponse response) {
        return response.status() < 400
                ? say("The NAF answers " + response.status() + ".")
                : new Outcome.Failed<>(Outcome.Reason.NETWORK_REFUSED, "the NAF answers " + response.status());
    }

    private static Outcome<String> say(String sentence) {
        return new Outcome.Done<>(sentence);
    }
}
