package org.gbalab.protocol.internal.apdu;

import org.gbalab.protocol.LabException;

/** The card is absent, mute, or held by someone else. */
public final class CardUnreachableException extends LabException {
    private static final long serialVersionUID = 1L;

    public CardUnreachableException(String message) {
        super(message);
    }

    public CardUnreachableException(String message, Throwable cause) {
        super(message, cause);
    }
}
