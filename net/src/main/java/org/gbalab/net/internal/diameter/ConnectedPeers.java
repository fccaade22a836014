package org.gbalab.net.internal.diameter;

import java.util.concurrent.CompletionStage;
import org.gbalab.protocol.internal.diameter.Answer;
import org.gbalab.protocol.internal.diameter.Avps;
import org.gbalab.protocol.internal.diameter.Command;
import org.gbalab.protocol.internal.diameter.Identity;

/** Lets a server send requests of its own, over the connections that its clients or their relays have opened. */
public interface ConnectedPeers {
    /** {@code host} is an Origin-Host in lower case. */
    boolean isConnected(String host);

    boolean hasRelay();

    /** Fails with an {@link UnreachableException}. A peer without a realm is taken to be in the server's. */
    CompletionStage<Answer> ask(Identity peer, Command command, Avps request);
}
