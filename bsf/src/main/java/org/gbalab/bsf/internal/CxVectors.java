package org.gbalab.bsf.internal;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.Optional;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BiFunction;
import org.gbalab.protocol.gba.Impi;
import org.gbalab.protocol.internal.diameter.Answer;
import org.gbalab.protocol.internal.diameter.Avps;
import org.gbalab.protocol.internal.diameter.Command;
import org.gbalab.protocol.internal.diameter.CxUser;
import org.gbalab.protocol.internal.diameter.Dictionary;
import org.gbalab.protocol.internal.diameter.Result;
import org.gbalab.protocol.internal.diameter.VectorRequest;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Gets a vector from an HSS that has only Cx, and leaves the subscriber's registration as it is. An HSS stores the Server-Name of
 * a MAR as the subscriber's S-CSCF (TS 29.228 6.3.1 step 5), so a UAR first asks which name it has. Some HSSs also refuse a MAR
 * that no UAR came before.
 */
final class CxVectors {
    private static final Logger LOG = LoggerFactory.getLogger(CxVectors.class);

    private final Optional<String> configuredName;
    private final AtomicBoolean hasGuessed = new AtomicBoolean();

    CxVectors(Optional<String> configuredName) {

        this.configuredName = configuredName;
    }

    /** Gives the MAA, or the UAA if that is a refusal. Without an answer to the UAR, a MAR could overwrite a registration. */
    CompletionStage<Answer> ask(VectorRequest request, BiFunction<Command, Avps, CompletionStage<Answer>> hss) {
        CxUser user = new CxUser(request.impi(), request.impi().temporaryImpu());
        return hss.apply(
                        Command.CX_USER_AUTHORIZATION, user.toUar(request.impi().domain(), CxUser.REGISTRATION))
                .thenCompose(uaa -> uaa.result().isSuccess() || uaa.result().equals(Result.COMMAND_UNSUPPORTED)
                        ? hss.apply(
                                Command.CX_MULTIMEDIA_AUTH,
                                request.toCx(user.impu(), serverName(uaa.avps(), request.impi())))
                        : completedFuture(uaa));
    }

    /** For a subscriber who has no S-CSCF, the next registration goes to the one that is named here. */
    private String serverName(Avps uaa, Impi impi) {
        return nameIn(uaa)
                .or(() -> configuredName)
                .or(() -> uaa.find(Dictionary.SERVER_CAPABILITIES).flatMap(CxVectors::nameIn))
                .orElseGet(() -> guess(impi));
    }

    private static Optional<String> nameIn(Avps avps) {
        return avps.find(Dictionary.SERVER_NAME).filter(name -> !name.isEmpty());
    }

    /** As the example configurations of Kamailio's S-CSCF have it. */
    private String guess(Impi impi) {
        String name = "sip:scscf." + impi.domain() + ":6060";
        if (!hasGuessed.getAndSet(true)) {
            LOG.info(
                    "The HSS names no S-CSCF, so the BSF's MAR names {}; if yours is called otherwise, set bsf.hss.server-name",
                    name);
        }
        return name;
    }
}
