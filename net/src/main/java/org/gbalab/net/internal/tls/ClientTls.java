package org.gbalab.net.internal.tls;

import java.time.Duration;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Executor;
import org.bouncycastle.tls.TlsClientProtocol;

/** How a client does TLS. */
public sealed interface ClientTls {
    String serverName();

    Set<TlsVersion> versions();

    /** Checks the server's certificate, and shows its own if it has one and is asked. */
    record WithCertificates(
            String serverName, Set<TlsVersion> versions, TrustAnchors serverCas, Optional<CertifiedKey> own)
            implements ClientTls {}

    /** Both ends prove that they know a pre-shared key. A server that tries a certificate instead is refused. */
    record WithPsk(String serverName, Set<TlsVersion> versions, PskChooser chooser) implements ClientTls {}

    /** A key and the identity under which the server knows it. */
    record NamedPsk(String identity, Psk key) {}

    /** Picks the key. It runs on a worker, and may block. */
    interface PskChooser {
        /** Under TLS 1.3 there is no hint, and the cipher suite is not settled yet and is zero. */
        NamedPsk choose(Optional<String> hint, TlsParameters parameters);
    }

    default TlsHandler newHandler(Executor workers, Duration timeout) {
        Tap tap = new Tap(/* atClient= */ true);
        Initiator initiator = new Initiator(this, tap);
        TlsClientProtocol protocol = new TlsClientProtocol();
        return new TlsHandler(protocol, () -> protocol.connect(initiator), initiator::session, tap, workers, timeout);
    }
}
