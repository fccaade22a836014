package org.gbalab.protocol;

/** Something other than the input went wrong: a port, a store, a peer. The message gives the cause and the remedy. */
public class LabException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public LabException(String message) {
        super(message);
    }

    public LabException(String message, Throwable cause) {
        super(message, cause);
    }
}
