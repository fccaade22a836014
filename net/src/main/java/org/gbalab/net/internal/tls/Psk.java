package org.gbalab.net.internal.tls;

import org.gbalab.protocol.Octets;
import org.gbalab.protocol.Secret;

/** A pre-shared key for TLS. */
public final class Psk extends Secret {
    public Psk(Octets octets) {
        super("a PSK", octets, 16, 64);
    }
}
