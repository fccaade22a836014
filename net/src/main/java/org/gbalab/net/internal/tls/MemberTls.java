package org.gbalab.net.internal.tls;

import java.security.cert.CertificateException;
import javax.net.ssl.SSLContext;
import javax.security.auth.x500.X500Principal;

/**
 * The JDK's TLS between the members of a cluster. A member's certificate is from a trusted CA and has the same subject as our
 * own: the CA also vouches for terminals and NAFs, which must not get at the keys that members exchange.
 */
public final class MemberTls {
    private MemberTls() {}

    public static SSLContext context(CertifiedKey own, TrustAnchors anchors) {
        return JdkTls.context(own, anchors, peer -> {
            X500Principal subject = own.jdkChain()[0].getSubjectX500Principal();
            if (!peer.getSubjectX500Principal().equals(subject)) {
                throw new CertificateException(
                        "a member's certificate is for " + subject + ", not for " + peer.getSubjectX500Principal());
            }
        });
    }
}
