package org.gbalab.protocol.internal.digest;

import org.gbalab.protocol.BadInputException;
import org.gbalab.protocol.Octets;
import org.gbalab.protocol.aka.Autn;
import org.gbalab.protocol.aka.Rand;
import org.gbalab.protocol.internal.OctetReader;

/** The nonce of Digest AKA: base64 of RAND, AUTN and perhaps data of the server's own (RFC 3310 3.2). */
public record AkaNonce(Rand rand, Autn autn) {
    public static AkaNonce parse(String nonce) {
        return BadInputException.within("the nonce", () -> of(Octets.base64(nonce)));
    }

    public static AkaNonce of(Octets octets) {
        OctetReader reader = new OctetReader("RAND || AUTN", octets);
        return new AkaNonce(new Rand(reader.take(Rand.LENGTH)), new Autn(reader.take(Autn.LENGTH)));
    }

    public Octets octets() {
        return Octets.join(rand.octets(), autn.octets());
    }

    @Override
    public String toString() {
        return octets().toBase64();
    }
}
