package org.gbalab.protocol;

import static org.gbalab.protocol.Octets.hex;

import org.gbalab.protocol.aka.Amf;
import org.gbalab.protocol.aka.AuthenticationVector;
import org.gbalab.protocol.aka.K;
import org.gbalab.protocol.aka.Milenage;
import org.gbalab.protocol.aka.Opc;
import org.gbalab.protocol.aka.Rand;
import org.gbalab.protocol.aka.Sqn;
import org.gbalab.protocol.gba.Btid;
import org.gbalab.protocol.gba.Impi;
import org.gbalab.protocol.gba.Ks;
import org.gbalab.protocol.gba.NafId;
import org.gbalab.protocol.gba.UaProtocol;

/** The inputs of Milenage test set 1 (TS 35.208 4.3.1), from which the computed examples start. */
public final class Examples {
    public static final Milenage MILENAGE = new Milenage(
            new K(hex("465b5ce8b199b49faa5f0a2ee238a6bc")), new Opc(hex("cd63cb71954a9f4e48a5994e37a02baf")));
    public static final Rand RAND = new Rand(hex("23553cbe9637a89d218ae64dae47bf35"));
    public static final Sqn SQN = Sqn.parse("ff9bb4d0b607");
    public static final Amf AMF = new Amf(hex("b9b9"));
    public static final AuthenticationVector VECTOR = MILENAGE.vector(RAND, SQN, AMF);
    public static final Ks KS = Ks.of(VECTOR.ck(), VECTOR.ik());
    public static final Impi IMPI = new Impi("001010123456789@ims.mnc001.mcc001.3gppnetwork.org");
    public static final String BSF = "bsf.ims.mnc001.mcc001.pub.3gppnetwork.org";
    public static final Btid BTID = Btid.of(RAND, BSF);
    public static final NafId NAF_ID = NafId.of("naf.example.org", UaProtocol.HTTP_DIGEST);

    private Examples() {}
}
