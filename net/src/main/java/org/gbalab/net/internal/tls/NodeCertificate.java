package org.gbalab.net.internal.tls;

import java.security.cert.CertificateException;
import java.security.cert.X509Certificate;
import java.util.List;
import org.gbalab.protocol.BadInputException;

/** What a certificate says of a node. */
public record NodeCertificate(List<String> names, boolean madeByALab) {
    public static NodeCertificate parse(String pem) {
        return of(Pem.certificates(pem).get(0));
    }

    public static NodeCertificate of(X509Certificate certificate) {
        try {
            return new NodeCertificate(TrustAnchors.names(certificate), CertificateAuthority.isFromALab(certificate));
        } catch (CertificateException e) {
            throw new BadInputException("a certificate is damaged", e);
        }
    }

    public boolean covers(String host) {
        return TrustAnchors.covers(names, host);
    }
}
