package org.gbalab.net.internal.tls;

import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.CertificateException;
import java.security.cert.CertificateExpiredException;
import java.security.cert.CertificateNotYetValidException;
import java.security.cert.X509Certificate;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import javax.net.ssl.TrustManagerFactory;
import javax.net.ssl.X509TrustManager;
import org.bouncycastle.asn1.x500.X500Name;
import org.bouncycastle.asn1.x500.style.BCStyle;
import org.bouncycastle.tls.AlertDescription;
import org.bouncycastle.tls.Certificate;
import org.bouncycastle.tls.TlsFatalAlert;
import org.gbalab.net.internal.HostPort;
import org.gbalab.protocol.Octets;
import org.gbalab.protocol.internal.Text;

/** The CAs whose certificates are accepted. The JDK validates the chains. */
public final class TrustAnchors {
    private static final int DNS_NAME = 2;
    private static final int IP_ADDRESS = 7;

    private final List<X509Certificate> anchors;
    /** If present, the certificates of nodes are refused. */
    private final Optional<List<String>> nodeNames;

    private final X509TrustManager manager;

    public TrustAnchors(String pem) {
        this(Pem.certificates(pem), Optional.empty());
    }

    private TrustAnchors(List<X509Certificate> anchors, Optional<List<String>> nodeNames) {
        this.anchors = anchors;
        this.nodeNames = nodeNames;
        try {
            KeyStore store = KeyStore.getInstance("JKS");
            store.load(null, null);
            for (X509Certificate anchor : anchors) {
                store.setCertificateEntry("ca" + store.size(), anchor);
            }
            TrustManagerFactory factory = TrustManagerFactory.getInstance("PKIX");
            factory.init(store);
            manager = (X509TrustManager) factory.getTrustManagers()[0];
        } catch (IOException | GeneralSecurityException e) {
            throw new IllegalStateException("this JDK cannot validate certificates", e);
        }
    }

    /** Whether someone has put other CAs beside one that a lab made. */
    public boolean hasAddedCas() {
        return !labCas().isEmpty() && labCas().size() < anchors.size();
    }

    public TrustAnchors withoutAddedCas() {
        return hasAddedCas() ? new TrustAnchors(labCas(), nodeNames) : this;
    }

    private List<X509Certificate> labCas() {
        return anchors.stream().filter(CertificateAuthority::isFromALab).toList();
    }

    /** The same CAs, but refusing a certificate that a lab made for a node, or that is good for one of these names. */
    public TrustAnchors exceptNodes(List<String> names) {
        return new TrustAnchors(anchors, Optional.of(names));
    }

    X509TrustManager manager() {
        return manager;
    }

    /** Validates a peer's chain, and returns the names in its certificate. */
    List<String> verify(Certificate presented, boolean peerIsServer) throws IOException {
        try {
            X509Certificate[] chain = new X509Certificate[presented.getLength()];
            for (int i = 0; i < chain.length; i++) {
                chain[i] = Pem.certificate(presented.getCertificateAt(i).getEncoded());
            }
            chain[0].checkValidity();
            if (peerIsServer) {
                manager.checkServerTrusted(chain, "UNKNOWN");
            } else {
                manager.checkClientTrusted(chain, "UNKNOWN");
            }
            if (nodeNames.isPresent() && belongsToANode(chain[0], nodeNames.get())) {
                throw new TlsFatalAlert(
                        AlertDescription.access_denied, "the certificate is a node's, not a terminal's");
            }
            return names(chain[0]);
        } catch (CertificateExpiredException | CertificateNotYetValidException e) {
            throw new TlsFatalAlert(
                    AlertDescription.certificate_expired, "the certificate has expired or is not yet valid", e);
        } catch (CertificateException e) {
            throw new TlsFatalAlert(
                    AlertDescription.unknown_ca,
                    "the certificate is not from a trusted CA, or not meant for this use",
                    e);
        }
    }

    private static boolean belongsToANode(X509Certificate certificate, List<String> nodeNames)
            throws CertificateException {
        List<String> names = names(certificate);
        return CertificateAuthority.isForANode(certificate)
                || nodeNames.stream().anyMatch(node -> covers(names, node));
    }

    /** The common name counts only when there is no alternative name (RFC 6125 6.4.4). */
    static List<String> names(X509Certificate certificate) throws CertificateException {
        Collection<List<?>> alternatives = requireNonNullElse(certificate.getSubjectAlternativeNames(), List.of());
        List<String> names = alternatives.stream()
                .filter(name -> name.get(0).equals(DNS_NAME) || name.get(0).equals(IP_ADDRESS))
                .map(name -> Text.lower(name.get(1).toString()))
                .toList();
        X500Name subject =
                X500Name.getInstance(certificate.getSubjectX500Principal().getEncoded());
        return names.isEmpty()
                ? Arrays.stream(subject.getRDNs(BCStyle.CN))
                        .map(rdn -> Text.lower(rdn.getFirst().getValue().toString()))
                        .toList()
                : names;
    }

    /** Whether one of a certificate's names stands for {@code host}. A wildcard covers one label. An address has many spellings. */
    static boolean covers(List<String> names, String host) {
        Optional<Octets> address = HostPort.octetsOf(host);
        if (address.isPresent()) {
            return names.stream().map(HostPort::octetsOf).anyMatch(address::equals);
        }
        String name = Text.lower(host);
        return names.contains(name) || (HostPort.isName(name) && names.contains(name.replaceFirst("^[^.]+", "*")));
    }
}
