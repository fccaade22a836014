package org.gbalab.net.internal.tls;

import static java.util.stream.Collectors.joining;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.StringReader;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import org.bouncycastle.asn1.pkcs.PrivateKeyInfo;
import org.bouncycastle.cert.X509CertificateHolder;
import org.bouncycastle.openssl.PEMKeyPair;
import org.bouncycastle.openssl.PEMParser;
import org.bouncycastle.util.encoders.DecoderException;
import org.gbalab.protocol.BadInputException;

/** Certificates and keys as text (RFC 7468). */
final class Pem {
    private Pem() {}

    static String write(String label, byte[] der) {
        return "-----BEGIN " + label + "-----\n"
                + Base64.getMimeEncoder(64, new byte[] {'\n'}).encodeToString(der) + "\n-----END " + label + "-----\n";
    }

    static List<X509Certificate> certificates(String text) {
        List<X509Certificate> found = new ArrayList<>();
        try {
            for (Object object : objects(text)) {
                if (object instanceof X509CertificateHolder holder) {
                    found.add(certificate(holder.getEncoded()));
                }
            }
        } catch (IOException | CertificateException e) {
            throw new BadInputException("a certificate is damaged", e);
        }
        if (found.isEmpty()) {
            throw new BadInputException("it holds no PEM certificate");
        }
        return List.copyOf(found);
    }

    static X509Certificate certificate(byte[] der) throws CertificateException {
        return (X509Certificate)
                CertificateFactory.getInstance("X.509").generateCertificate(new ByteArrayInputStream(der));
    }

    static PrivateKeyInfo privateKey(String text) {
        for (Object object : objects(text)) {
            if (object instanceof PrivateKeyInfo key) {
                return key;
            }
            if (object instanceof PEMKeyPair pair) {
                return pair.getPrivateKeyInfo();
            }
        }
        throw new BadInputException("it holds no unencrypted PEM private key");
    }

    private static List<Object> objects(String text) {
        try (PEMParser parser =
                new PEMParser(new StringReader(text.lines().map(String::strip).collect(joining("\n"))))) {
            List<Object> objects = new ArrayList<>();
            for (Object object = parser.readObject(); object != null; object = parser.readObject()) {
                objects.add(object);
            }
            return objects;
        } catch (IOException | DecoderException e) {
            throw new BadInputException("the PEM text is damaged", e);
        }
    }
}
