package org.gbalab.protocol.internal;

import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import org.gbalab.protocol.Octets;

/** The hash functions that the protocols use. */
public enum Hash {
    MD5("MD5"),
    SHA_1("SHA-1"),
    SHA_256("SHA-256");

    private final String standardName;

    Hash(String standardName) {
        this.standardName = standardName;
    }

    public Octets of(Octets input) {
        try {
            return Octets.copyOf(MessageDigest.getInstance(standardName).digest(input.toArray()));
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("this JDK lacks " + standardName, e);
        }
    }

    public Octets hmac(Octets key, Octets input) {
        String name = "Hmac" + standardName.replace("-", "");
        try {
            Mac mac = Mac.getInstance(name);
            mac.init(new SecretKeySpec(key.toArray(), name));
            return Octets.copyOf(mac.doFinal(input.toArray()));
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("this JDK lacks " + name, e);
        }
    }

    public static Octets hmacSha256(Octets key, Octets input) {
        return SHA_256.hmac(key, input);
    }
}
