package org.gbalab.bsf.internal;

import static org.gbalab.protocol.Octets.hex;

import com.typesafe.config.ConfigFactory;
import java.util.Optional;
import org.gbalab.actors.internal.Settings;
import org.gbalab.protocol.Octets;
import org.gbalab.protocol.aka.AuthenticationVector;
import org.gbalab.protocol.aka.Autn;
import org.gbalab.protocol.aka.Auts;
import org.gbalab.protocol.aka.Ck;
import org.gbalab.protocol.aka.Ik;
import org.gbalab.protocol.aka.K;
import org.gbalab.protocol.aka.Milenage;
import org.gbalab.protocol.aka.Opc;
import org.gbalab.protocol.aka.Rand;
import org.gbalab.protocol.aka.Res;
import org.gbalab.protocol.gba.Btid;
import org.gbalab.protocol.gba.Impi;
import org.gbalab.protocol.gba.NafId;
import org.gbalab.protocol.gba.NafKey;
import org.gbalab.protocol.gba.UaProtocol;
import org.gbalab.protocol.internal.digest.AkaNonce;
import org.gbalab.protocol.internal.digest.DigestChallenge;
import org.gbalab.protocol.internal.digest.DigestCredentials;
import org.gbalab.protocol.internal.digest.DigestTerms;

/**
 * Milenage test set 1 (TS 35.208 4.3.1). No GBA vector is published, so the values that follow from it were computed from the
 * formulas of TS 33.220.
 */
final class TestSet {
    static final Milenage KEYS = new Milenage(
            new K(hex("465b5ce8b199b49faa5f0a2ee238a6bc")), new Opc(hex("cd63cb71954a9f4e48a5994e37a02baf")));
    static final AuthenticationVector VECTOR = new AuthenticationVector(
            new Rand(hex("23553cbe9637a89d218ae64dae47bf35")),
            new Autn(hex("55f328b43577 b9b9 4a9ffac354dfafb3")),
            new Res(hex("a54211d5e3ba50bf")),
            new Ck(hex("b40ba9a3c58b2a05bbf0d987b21bf8cb")),
            new Ik(hex("f769bcd751044604127672711c6d3441")));

    static final Impi IMPI = new Impi("001010123456789@ims.mnc001.mcc001.3gppnetwork.org");
    static final String BSF = "bsf.ims.mnc001.mcc001.pub.3gppnetwork.org";
    static final Btid BTID = new Btid("I1U8vpY3qJ0hiuZNrke/NQ==@" + BSF);
    static final String TMPI = "PnDNkgHmcd79Rs74stvCa1R1/Gmieyoi@tmpi.bsf.3gppnetwork.org";
    static final NafId NAF_ID = NafId.of("naf.example.org", UaProtocol.HTTP_DIGEST);
    static final NafKey KS_NAF = new NafKey(hex("7a205ce786b14dad6f28d1f8b39d74aba2a172a3c134043bb036912e2036b610"));
    static final NafKey KS_INT_NAF =
            new NafKey(hex("3e9f04a7de64efd1db6843a0a5f1c5677b7f7cc3fb7a37b7c53dcb4b2806b19c"));

    private TestSet() {}

    /** The defaults, with these changes to the section {@code bsf}. */
    static BsfSettings settings(String changes) {
        return BsfSettings.read(new Settings(ConfigFactory.parseString(changes)
                // The default list follows the NAFs' own settings, which this module does not have.
                .withFallback(
                        ConfigFactory.parseString(
                                "nafs = [{ host = naf.lab.test, fqdns = [naf.lab.test] }, { host = kc.lab.test, fqdns = [kc.lab.test] }]"))
                .withFallback(Settings.defaults().getConfig("bsf"))));
    }

    /** The terms of a client's first answer. */
    static DigestTerms terms(DigestChallenge challenge) {
        return challenge.terms(IMPI.text(), "/", 1, "c");
    }

    static DigestCredentials signed(DigestTerms terms, Octets password, Optional<Auts> auts) {
        return new DigestCredentials(terms, terms.response(password, "GET", Octets.EMPTY), Optional.empty(), auts);
    }

    /** The right answer of a client under GBA_ME. */
    static DigestCredentials answer(DigestTerms terms) {
        return signed(terms, KEYS.f2345(AkaNonce.parse(terms.nonce()).rand()).res(), Optional.empty());
    }
}
