package org.gbalab.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.gbalab.protocol.Octets.hex;

import java.nio.file.Path;
import java.util.function.Function;
import org.gbalab.protocol.Octets;
import org.gbalab.protocol.aka.Amf;
import org.gbalab.protocol.aka.AuthenticationVector;
import org.gbalab.protocol.aka.K;
import org.gbalab.protocol.aka.Milenage;
import org.gbalab.protocol.aka.Op;
import org.gbalab.protocol.aka.Rand;
import org.gbalab.protocol.aka.Sqn;
import org.gbalab.protocol.aka.XorAlgorithm;
import org.gbalab.protocol.internal.Hash;
import org.gbalab.protocol.internal.aka.Gsm;
import org.gbalab.testkit.internal.Shell;
import org.gbalab.testkit.internal.Tools;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Our AKA against libosmocore's. */
class OsmocomIT {
    private final Shell shell;

    OsmocomIT(@TempDir Path folder) {
        Tools.require("osmo-auc-gen");
        shell = new Shell(folder);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4, 5})
    void itAgreesWithOurVectorsAndAcceptsOurAuts(int seed) {
        Function<String, Octets> value = name -> Hash.MD5.of(Octets.utf8(name + seed));
        K k = new K(value.apply("k"));
        Rand rand = new Rand(value.apply("rand"));
        Amf amf = new Amf(value.apply("amf").slice(0, 2));
        Sqn sqn = Sqn.of(value.apply("sqn").slice(0, 5));
        Milenage ours = new Milenage(k, Milenage.deriveOpc(k, new Op(value.apply("op"))));
        String command = "osmo-auc-gen -3 -a milenage -k " + k.toHex() + " -O " + value.apply("op") + " -r " + rand
                + " -f " + amf;

        AuthenticationVector vector = ours.vector(rand, sqn, amf);
        assertThat(shell.run(command + " -s " + sqn.value()).succeeded())
                .contains(
                        "AUTN:\t" + vector.autn(),
                        "RES:\t" + vector.xres().toHex(),
                        "CK:\t" + vector.ck().toHex(),
                        "IK:\t" + vector.ik().toHex(),
                        "SRES:\t" + Gsm.sres(vector.xres()),
                        "Kc:\t" + Gsm.kc(vector.ck(), vector.ik()));
        assertThat(shell.run(command + " -A " + ours.auts(rand, sqn)).succeeded())
                .contains("SQN.MS:\t" + sqn.value());
        assertThat(shell.run(command + " -A " + ours.auts(rand, sqn).octets().xor(Octets.ofNumber(1, 14)))
                        .code())
                .isNotZero();
    }

    @Test
    void itAgreesWithOurXorAlgorithm() {
        Rand rand = new Rand(Hash.MD5.of(Octets.EMPTY));
        String theirs = shell.run("osmo-auc-gen -3 -a xor -k " + Shell.K + " -r " + rand + " -f 9001 -s 4096")
                .succeeded();
        Sqn sqn = new Sqn(Long.parseLong(theirs.replaceFirst("(?s).*\nSQN:\t([0-9]+).*", "$1")));
        AuthenticationVector vector = new XorAlgorithm(new K(hex(Shell.K)), 16).vector(rand, sqn, new Amf(hex("9001")));
        assertThat(theirs)
                .contains(
                        "AUTN:\t" + vector.autn(),
                        "RES:\t" + vector.xres().toHex(),
                        "CK:\t" + vector.ck().toHex(),
                        "IK:\t" + vector.ik().toHex());
    }
}
