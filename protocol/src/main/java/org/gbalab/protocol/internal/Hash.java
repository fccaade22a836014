package org.gbalab.protocol.internal;

import java.security.GeneralSecurityException;
import java.security.InvalidKeyException;
import java.security.MessageDigest;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import org.gbalab.protocol.Octets;

/** The hash functions that the protocols use. */
public enum Hash {
    MD5("MD5"),
    SHA_1("SHA-1"),
    SHA_256("SHA-256");

    /** Looking an algorithm up costs more than hashing a short input. */
    @SuppressWarnings("ImmutableEnumChecker") // Each use leaves them reset.
    private final ThreadLocal<Engines> engines;

    private record Engines(MessageDigest digest, Mac mac) {}

    Hash(String standardName) {
        engines = ThreadLocal.withInitial(() -> {
            try {
                return new Engines(
                        MessageDigest.getInstance(standardName),
                        Mac.getInstance("Hmac" + standardName.replace("-", "")));
            } catch (GeneralSecurityException e) {
                throw new IllegalStateException("this JDK lacks " + standardName, e);
            }
        });
    }

    public Octets of(Octets input) {
        return Octets.copyOf(engines.get().digest().digest(input.toArray()));
    }

    public Octets hmac(Octets key, Octets input) {
        Mac mac = engines.get().mac();
        try {
            mac.init(new SecretKeySpec(key.toArray(), mac.getAlgorithm()));
        } catch (InvalidKeyException e) {
            throw new IllegalStateException("HMAC takes any key", e);
        }
        return Octets.copyOf(mac.doFinal(input.toArray()));
    }

    public static Octets hmacSha256(Octets key, Octets input) {
        return SHA_256.hmac(key, input);
    }
}
