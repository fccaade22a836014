package org.gbalab.net.internal.tls;

import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.Executor;
import org.bouncycastle.tls.TlsServerProtocol;

/**
 * How a listener does TLS.
 *
 * @param clientCas if present, a client that has no PSK must show a certificate from one of these
 */
public record ServerTls(CertifiedKey certificate, Optional<TrustAnchors> clientCas, Optional<PskSource> psks) {
    /** The server's pre-shared keys. */
    public interface PskSource {
        /** The psk_identity_hint of TLS 1.2. */
        String hint();

        /** Runs on a worker, and may block. Under TLS 1.3 the cipher suite is not settled yet, and is zero. */
        Optional<Psk> find(String identity, TlsParameters parameters);

        /** Whether an unknown identity draws handshake_failure, which tells a UE to bootstrap again (TS 24.109 5.3.3.4). */
        default boolean asksForNewKeys() {
            return false;
        }
    }

    public TlsHandler newHandler(Executor workers, Duration timeout) {
        Tap tap = new Tap(/* atClient= */ false);
        Acceptor acceptor = new Acceptor(this, tap);
        TlsServerProtocol protocol = acceptor.newProtocol();
        return new TlsHandler(protocol, () -> protocol.accept(acceptor), acceptor::session, tap, workers, timeout);
    }
}
