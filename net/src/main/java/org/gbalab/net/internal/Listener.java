package org.gbalab.net.internal;

import static java.util.Objects.requireNonNullElse;

import org.gbalab.actors.internal.Futures;
import org.gbalab.protocol.LabException;

/** An open port. */
public interface Listener extends AutoCloseable {
    /** With the port that was really bound. */
    HostPort address();

    /** Also ends its connections. */
    @Override
    void close();

    static LabException cannotBind(String purpose, HostPort address, Throwable failure) {
        Throwable cause = requireNonNullElse(failure.getCause(), failure);
        return new LabException(
                purpose + " cannot listen on " + address + ": " + Futures.message(cause)
                        + "; free that address, choose another in lab.conf, or use --any-ports",
                failure);
    }
}
