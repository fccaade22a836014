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

/**
 * The JDK's TLS between the members of a cluster. A member's certificate is from a trusted CA and has the same subject as our
 * own: the CA also vouches for terminals and NAFs, which must not get at the keys that members exchange.
 */
public final class MemberTls implements X509TrustManager {
    private final X509TrustManager anchors;
    private final X509Certificate own;

    private MemberTls(X509TrustManager anchors, X509Certificate own) {
        this.anchors = anchors;
        this.own = own;
    }

    public static SSLContext context(CertifiedKey own, TrustAnchors anchors) {
        try {
            X509Certificate[] chain = own.jdkChain();
            char[] noPassword = {};
            KeyStore store = KeyStore.getInstance("JKS");
            store.load(null, null);
            store.setKeyEntry("member", own.jdkKey(), noPassword, chain);
            KeyManagerFactory keys = KeyManagerFactory.getInstance("SunX509");
            keys.init(store, noPassword);
            SSLContext context = SSLContext.getInstance("TLS");
            context.init(keys.getKeyManagers(), new TrustManager[] {new MemberTls(anchors.manager(), chain[0])}, null);
            return context;
        } catch (IOException | GeneralSecurityException e) {
            throw new LabException("the node's certificate cannot be used in a cluster: " + e.getMessage(), e);
        }
    }

    @Override
    public void checkClientTrusted(X509Certificate[] chain, String authType) throws CertificateException {
        anchors.checkClientTrusted(chain, authType);
        requireOurSubject(chain[0]);
    }

    @Override
    public void checkServerTrusted(X509Certificate[] chain, String authType) throws CertificateException {
        anchors.checkServerTrusted(chain, authType);
        requireOurSubject(chain[0]);
    }

    private void requireOurSubject(X509Certificate peer) throws CertificateException {
        if (!peer.getSubjectX500Principal().equals(own.getSubjectX500Principal())) {
            throw new CertificateException("a member's certificate is for " + own.getSubjectX500Principal()
                    + ", not for " + peer.getSubjectX500Principal());
        }
    }

    @Override
    public X509Certificate[] getAcceptedIssuers() {
        return anchors.getAcceptedIssuers();
    }
}
