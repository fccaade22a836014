package org.gbalab.net.internal.tls;

import java.io.IOException;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.PrivateKey;
import java.security.cert.CertificateException;
import java.security.cert.X509Certificate;
import java.security.spec.PKCS8EncodedKeySpec;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.bouncycastle.crypto.params.AsymmetricKeyParameter;
import org.bouncycastle.crypto.params.ECPrivateKeyParameters;
import org.bouncycastle.crypto.params.ECPublicKeyParameters;
import org.bouncycastle.crypto.params.RSAKeyParameters;
import org.bouncycastle.crypto.util.PrivateKeyFactory;
import org.bouncycastle.crypto.util.PrivateKeyInfoFactory;
import org.bouncycastle.crypto.util.PublicKeyFactory;
import org.bouncycastle.tls.AlertDescription;
import org.bouncycastle.tls.Certificate;
import org.bouncycastle.tls.CertificateEntry;
import org.bouncycastle.tls.SignatureAndHashAlgorithm;
import org.bouncycastle.tls.SignatureScheme;
import org.bouncycastle.tls.TlsContext;
import org.bouncycastle.tls.TlsCredentialedSigner;
import org.bouncycastle.tls.TlsFatalAlert;
import org.bouncycastle.tls.TlsUtils;
import org.bouncycastle.tls.crypto.TlsCertificate;
import org.bouncycastle.tls.crypto.TlsCryptoParameters;
import org.bouncycastle.tls.crypto.impl.bc.BcDefaultTlsCredentialedSigner;
import org.bouncycastle.tls.crypto.impl.bc.BcTlsCrypto;
import org.gbalab.protocol.BadInputException;
import org.gbalab.protocol.Octets;
import org.jspecify.annotations.Nullable;

/** A certificate chain and the EC or RSA key that signs for it. */
public final class CertifiedKey {
    private final List<Octets> chain = new ArrayList<>();
    private final AsymmetricKeyParameter key;

    public CertifiedKey(String certificatePem, String keyPem) {
        List<X509Certificate> certificates =
                BadInputException.within("the certificate file", () -> Pem.certificates(certificatePem));
        try {
            for (X509Certificate certificate : certificates) {
                chain.add(Octets.copyOf(certificate.getEncoded()));
            }
            key = PrivateKeyFactory.createKey(BadInputException.within("the key file", () -> Pem.privateKey(keyPem)));
            if (!isPair(
                    PublicKeyFactory.createKey(
                            certificates.get(0).getPublicKey().getEncoded()),
                    key)) {
                throw new BadInputException("the key is not the certificate's, or is neither EC nor RSA");
            }
        } catch (IOException | CertificateException e) {
            throw new BadInputException("the certificate or its key is damaged", e);
        }
    }

    private static boolean isPair(AsymmetricKeyParameter publicKey, AsymmetricKeyParameter privateKey) {
        if (publicKey instanceof ECPublicKeyParameters point && privateKey instanceof ECPrivateKeyParameters scalar) {
            return scalar.getParameters().getG().multiply(scalar.getD()).equals(point.getQ());
        }
        return publicKey instanceof RSAKeyParameters open
                && privateKey instanceof RSAKeyParameters secret
                && open.getModulus().equals(secret.getModulus());
    }

    X509Certificate[] jdkChain() throws CertificateException {
        X509Certificate[] certificates = new X509Certificate[chain.size()];
        for (int i = 0; i < certificates.length; i++) {
            certificates[i] = Pem.certificate(chain.get(i).toArray());
        }
        return certificates;
    }

    PrivateKey jdkKey() throws IOException, GeneralSecurityException {
        return KeyFactory.getInstance(isRsa() ? "RSA" : "EC")
                .generatePrivate(new PKCS8EncodedKeySpec(
                        PrivateKeyInfoFactory.createPrivateKeyInfo(key).getEncoded()));
    }

    boolean isRsa() {
        return key instanceof RSAKeyParameters;
    }

    /** Signs with the best scheme for this key among those that the peer accepts. */
    TlsCredentialedSigner signer(TlsContext context, @Nullable List<?> accepted) throws IOException {
        BcTlsCrypto crypto = (BcTlsCrypto) context.getCrypto();
        TlsCertificate[] certificates = new TlsCertificate[chain.size()];
        for (int i = 0; i < certificates.length; i++) {
            certificates[i] = crypto.createCertificate(chain.get(i).toArray());
        }
        Certificate message = TlsUtils.isTLSv13(context)
                ? new Certificate(
                        TlsUtils.EMPTY_BYTES,
                        Arrays.stream(certificates)
                                .map(certificate -> new CertificateEntry(certificate, null))
                                .toArray(CertificateEntry[]::new))
                : new Certificate(certificates);
        SignatureAndHashAlgorithm scheme = schemes().stream()
                .map(SignatureScheme::getSignatureAndHashAlgorithm)
                .filter(offer -> accepted == null || accepted.contains(offer))
                .findFirst()
                .orElseThrow(() -> new TlsFatalAlert(
                        AlertDescription.handshake_failure, "the peer accepts no signature that our key can make"));
        return new BcDefaultTlsCredentialedSigner(new TlsCryptoParameters(context), crypto, key, message, scheme);
    }

    private List<Integer> schemes() {
        if (!(key instanceof ECPrivateKeyParameters ec)) {
            return List.of(SignatureScheme.rsa_pss_rsae_sha256, SignatureScheme.rsa_pkcs1_sha256);
        }
        return List.of(
                switch (ec.getParameters().getCurve().getFieldSize()) {
                    case 384 -> SignatureScheme.ecdsa_secp384r1_sha384;
                    case 521 -> SignatureScheme.ecdsa_secp521r1_sha512;
                    default -> SignatureScheme.ecdsa_secp256r1_sha256;
                });
    }
}
