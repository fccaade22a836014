package org.gbalab.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.gbalab.protocol.Octets.hex;

import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.gbalab.auc.internal.Auc;
import org.gbalab.ims.internal.Registrar;
import org.gbalab.lab.internal.LabRuntime;
import org.gbalab.protocol.aka.Amf;
import org.gbalab.protocol.aka.K;
import org.gbalab.protocol.aka.Milenage;
import org.gbalab.protocol.aka.Op;
import org.gbalab.protocol.aka.Rand;
import org.gbalab.protocol.aka.Sqn;
import org.gbalab.protocol.gba.Impi;
import org.gbalab.protocol.gba.Imsi;
import org.gbalab.protocol.internal.Fields;
import org.gbalab.protocol.internal.digest.AkaNonce;
import org.gbalab.store.internal.PrivateFiles;
import org.gbalab.store.internal.TextFiles;
import org.gbalab.testkit.internal.Program;
import org.gbalab.testkit.internal.Shell;
import org.gbalab.testkit.internal.Tools;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The registrar against sipp. */
class ImsPeersIT {
    private static final Impi IMPI = new Imsi(Shell.IMSI).impi(2);

    /** sipp fails with some keys, and cuts RES at a zero byte, so K and RAND are fixed. */
    private static final String K = "30313233343536373839616263646566";

    private static final String OP = "66656463626139383736353433323130";
    private static final Rand RAND = new Rand(hex("942105ee36cbd67198c0e4ce82ccec54"));

    private final Shell shell;

    ImsPeersIT(@TempDir Path folder) {
        shell = new Shell(folder);
    }

    @Test
    void sippRegistersWithItsOwnMilenageAndIsRefusedWithAWrongKey() {
        Tools.require("sipp");
        try (LabRuntime lab = LabRuntime.throwAway(Map.of(), Set.of(Auc.TYPE, Registrar.TYPE))) {
            lab.administer(administration ->
                    administration.add(new Fields(Map.of("imsi", Shell.IMSI, "k", K, "op", OP, "amf", "3830"))));
            Registrar registrar = lab.network().node(Registrar.class).orElseThrow();
            String aka = "[authentication username=" + IMPI + " aka_OP=0x" + OP + " aka_AMF=0x3830 aka_K=0x";

            Program.Exit wrongK = sipp(lab, "u1", aka + K.replace("30", "39") + "]", 200, "OK");
            assertThat(wrongK.code()).isNotZero();
            assertThat(wrongK.err())
                    .as("sipp does not believe a network with another K")
                    .contains("MAC");
            sipp(
                            lab,
                            "u1",
                            "Authorization: Digest username=\"" + IMPI + "\", realm=\"" + IMPI.domain() + "\", nonce=\""
                                    + nonce(2) + "\", uri=\"sip:a\", qop=auth, nc=00000001, cnonce=\"1\", response=\""
                                    + "0".repeat(32) + "\"",
                            403,
                            "Warning: 399")
                    .succeeded();
            assertThat(registrar.contacts(Instant.now())).isEmpty();

            for (String transport : List.of("u1", "t1")) {
                sipp(lab, transport, aka + K + "]", 200, "expires=600.*P-Associated-URI: .sip:" + IMPI)
                        .succeeded();
            }
            assertThat(registrar.contacts(Instant.now()))
                    .map(Registrar.Contact::uri)
                    .isNotEmpty()
                    .allMatch(uri -> uri.startsWith("sip:sipp@"));
        }
    }

    private static AkaNonce nonce(int seq) {
        Milenage keys = new Milenage(new K(hex(K)), Milenage.deriveOpc(new K(hex(K)), new Op(hex(OP))));
        return new AkaNonce(
                RAND,
                keys.vector(RAND, Sqn.of(seq, 16 + seq), new Amf(hex("3830"))).autn());
    }

    private Program.Exit sipp(LabRuntime lab, String transport, String authorization, int status, String expected) {
        lab.context().runtime().randomness().fixNextRand(RAND);
        PrivateFiles.write(
                shell.folder().resolve("register.xml"),
                resource("register.xml")
                        .replace("{impi}", IMPI.text())
                        .replace("{authorization}", authorization)
                        .replace("{status}", Integer.toString(status))
                        .replace("{expected}", expected));
        return shell.run(
                "sipp -sf register.xml -m 1 -nostdin -timeout 40s -timeout_error -i 127.0.0.1 -ci 127.0.0.1 -mi 127.0.0.1 -p "
                        + Shell.freePort() + " -t " + transport + " "
                        + lab.context().endpoints().first("sip"));
    }

    private static String resource(String name) {
        return TextFiles.resource(ImsPeersIT.class, "/sip/" + name).orElseThrow();
    }
}
