package org.gbalab.net.internal.tls;

import java.io.IOException;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.CertificateException;
import java.security.cert.X509Certificate;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManager;
import javax.net.ssl.X509TrustManager;
import org.gbalab.protocol.LabException;

/** Mutual TLS from the JDK, for the libraries that take no other: Akka between members, and Jetty under HTTP/2. */
public final class JdkTls {
    /** What a peer's certificate must be like, besides coming from a trusted CA. */
    interface PeerCheck {
        void require(X509Certificate peer) throws CertificateException;
    }

    private JdkTls() {}

    /** Takes any client with a certificate from these CAs. */
    public static SSLContext server(CertifiedKey own, TrustAnchors clientCas) {
        return context(own, clientCas, peer -> {});
    }

    /** Takes only a server whose certificate is for {@code serverName}. */
    public static SSLContext client(CertifiedKey own, TrustAnchors serverCas, String serverName) {
        return context(own, serverCas, peer -> {
            if (!NodeCertificate.of(peer).covers(serverName)) {
                throw new CertificateException("the server's certificate is not for " + serverName);
            }
        });
    }

    static SSLContext context(CertifiedKey own, TrustAnchors anchors, PeerCheck check) {
        try {
            char[] noPassword = {};
            KeyStore store = KeyStore.getInstance("JKS");
            store.load(null, null);
            store.setKeyEntry("own", own.jdkKey(), noPassword, own.jdkChain());
            KeyManagerFactory keys = KeyManagerFactory.getInstance("SunX509");
            keys.init(store, noPassword);
            SSLContext context = SSLContext.getInstance("TLS");
            context.init(keys.getKeyManagers(), new TrustManager[] {new Checking(anchors.manager(), check)}, null);
            return context;
        } catch (IOException | GeneralSecurityException e) {
            throw new LabException("the node's certificate cannot be used with the JDK's TLS: " + e.getMessage(), e);
        }
    }

    private record Checking(X509TrustManager anchors, PeerCheck check) implements X509TrustManager {
        @Override
        public void checkClientTrusted(X509Certificate[] chain, String authType) throws CertificateException {
            anchors.checkClientTrusted(chain, authType);
            check.require(chain[0]);
        }

        @Override
        public void checkServerTrusted(X509Certificate[] chain, String authType) throws CertificateException {
            anchors.checkServerTrusted(chain, authType);
            check.require(chain[0]);
        }

        @Override
        public X509Certificate[] getAcceptedIssuers() {
            return anchors.getAcceptedIssuers();
        }
    }
}
