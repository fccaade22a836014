package org.gbalab.net.internal.diameter;

import org.gbalab.protocol.LabException;

/** A peer was reached, but the exchange of capabilities showed that the two ends will not work together. */
final class CapabilitiesRefused extends LabException {
    private static final long serialVersionUID = 1L;

    CapabilitiesRefused(String why) {
        super(why);
    }
}
