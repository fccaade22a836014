package org.gbalab.net.internal;

import org.gbalab.protocol.LabException;

/** A peer cannot be connected to, broke off, or did not answer in time. */
public final class UnreachableException extends LabException {
    private static final long serialVersionUID = 1L;

    public UnreachableException(String message) {
        super(message);
    }

    public UnreachableException(String message, Throwable cause) {
        super(message, cause);
    }
}
