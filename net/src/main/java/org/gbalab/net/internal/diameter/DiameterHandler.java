package org.gbalab.net.internal.diameter;

import java.util.concurrent.CompletionStage;
import org.gbalab.protocol.internal.diameter.Answer;
import org.gbalab.protocol.internal.diameter.Avps;
import org.gbalab.protocol.internal.diameter.DiameterException;

/** Answers an application's requests. It must not block. A {@link DiameterException} from it becomes its answer. */
public interface DiameterHandler {
    /** {@code origin} is the Origin-Host in lower case. It is the peer's own, unless the peer is a trusted relay. */
    CompletionStage<Answer> handle(String origin, Avps request);
}
