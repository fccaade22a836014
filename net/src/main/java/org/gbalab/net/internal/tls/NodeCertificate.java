package org.gbalab.net.internal.tls;

import java.security.cert.CertificateException;
import java.security.cert.X509Certificate;
import java.util.List;
import org.gbalab.protocol.BadInputException;

/** What the first certificate of a PEM file says of a node. */
public record NodeCertificate(List<String> names, boolean madeByALab) {
    public static NodeCertificate parse(String pem) {
        X509Certificate certificate = Pem.certificates(pem).get(0);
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
