package org.gbalab.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.function.Supplier;
import org.gbalab.protocol.gba.Imsi;
import org.gbalab.store.internal.PrivateFiles;
import org.gbalab.store.internal.TextFiles;
import org.gbalab.testkit.internal.Namespace;
import org.gbalab.testkit.internal.Patience;
import org.gbalab.testkit.internal.Program;
import org.gbalab.testkit.internal.Shell;
import org.gbalab.testkit.internal.Tools;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Kamailio as I-CSCF and S-CSCF, with our AuC as their HSS and our ME as the phone. */
class KamailioIT {
    private static final String DOMAIN = new Imsi(Shell.IMSI).homeDomain(2);
    private static final String NUMBER = "sip:+15550100@" + DOMAIN + ";user=phone";
    private static final String ICSCF = "127.0.0.1:5060";
    private static final String SCSCF = "127.0.0.1:6060";
    private static final String REGISTER =
            "gbalab ue register --json --verbose --set ue.ims.address=" + ICSCF + " --imsi " + Shell.IMSI;

    /** All workers end with the first process of their PID namespace. They need the same one, since cdp names files in /tmp by PID. */
    private static final String IN_ONE_PID_NAMESPACE = "unshare --pid --kill-child sh -c";

    private static final String CSCFS =
            "for node in icscf scscf; do kamailio -DD -E -w . -Y . -f $node.cfg & done; wait";

    private final Path folder;

    KamailioIT(@TempDir Path folder) {
        this.folder = folder;
    }

    @Test
    void aUserRegistersIsCalledAndIsRemoved() {
        Tools.require("kamailio");
        Tools.require("sipp");
        Tools.requireThat(
                Files.exists(Path.of("/usr/share/doc/kamailio-ims-modules"))
                        && Files.exists(Path.of("/usr/share/doc/kamailio/examples/ims")),
                "kamailio-ims-modules is not installed");
        writeConfiguration();
        try (Namespace namespace = new Namespace(folder);
                Program lab = namespace.shell.up(
                        "auc --verbose --set auc.peers=icscf.lab.test,scscf.lab.test --set auc.cx.filter-criteria=../criteria.xml")) {
            Shell inside = namespace.shell;
            inside.run("mount --bind hosts /etc/hosts").succeeded();
            try (Program cscfs = inside.start(IN_ONE_PID_NAMESPACE, CSCFS)) {
                Supplier<String> logs = () -> lab.log() + cscfs.log();
                inside.run("gbalab " + Shell.ADD + " --card-sqn 100000 --msisdn 15550100")
                        .succeeded();
                Patience.until(() -> assertThat(lab.log()).as(logs).containsSubsequence("Cx    CEA", "Cx    CEA"));
                call(inside, ICSCF, 480, logs);

                Program.Exit first = inside.run(REGISTER);
                assertThat(first.code()).as(() -> first.err() + logs.get()).isZero();
                assertThat(first.json().toString()).contains("\"resynchronisations\":1", "\"tel:+15550100\"");
                assertThat(first.err()).as("the keys that an S-CSCF adds").contains("ck=\"(hidden)\"");
                String port = first.err().replaceFirst("(?s).*?Contact = <sip:[^>]*127.0.0.1:([0-9]+).*", "$1");
                try (Program phone = inside.start("sipp -sn uas -nostdin -i 127.0.0.1 -mp 7000 -p " + port)) {
                    call(inside, ICSCF, 200, () -> logs.get() + phone.log());
                }
                inside.run(REGISTER + " --expires 0").succeeded();
                Patience.until(() ->
                        assertThat(lab.log()).containsSubsequence("RAND, AUTS", "SAA: profile", "deregistration"));

                inside.run(REGISTER).succeeded();
                inside.run("gbalab subscriber remove " + Shell.IMSI).succeeded();
                Patience.until(
                        () -> assertThat(lab.log()).as(logs).containsPattern("(?s)RTR.*RTA.*Result-Code = 2001"));
                call(inside, ICSCF, 604, logs);
                Patience.until(Duration.ofSeconds(40), () -> call(inside, SCSCF, 480, logs));
            }
        }
    }

    private void call(Shell inside, String server, int status, Supplier<String> logs) {
        write(
                "call.xml",
                resource("call.xml").replace("{callee}", NUMBER).replace("{status}", Integer.toString(status)));
        Program.Exit call = inside.run("sipp -sf call.xml -m 1 -nostdin -timeout_error -i 127.0.0.1 -p 5070 -timeout "
                + (server.equals(SCSCF) ? "2s " : "20s ") + server);
        assertThat(call.code()).as(() -> call.err() + logs.get()).isZero();
    }

    private void writeConfiguration() {
        for (String node : List.of("icscf", "scscf")) {
            write(node + ".cfg", resource(node + ".cfg").replace("{folder}", folder.toString()));
            write(node + ".xml", resource("cdp.xml").replace("scscf", node));
        }
        write("criteria.xml", resource("criteria.xml"));
        write("hosts", "127.0.0.1 localhost auc.lab.test icscf.lab.test scscf.lab.test\n");
        write("icscf/s_cscf", "id(int) name(string) s_cscf_uri(string)\n1:only:sip\\:scscf.lab.test\\:6060\n");
        write("icscf/s_cscf_capabilities", "id(int) id_s_cscf(int) capability(int)\n1:1:0\n");
        write("icscf/nds_trusted_domains", "id(int) trusted_domain(string)\n1:lab.test\n");
    }

    private void write(String file, String text) {
        PrivateFiles.write(folder.resolve(file), text);
    }

    private static String resource(String name) {
        return TextFiles.resource(KamailioIT.class, "/sip/" + name).orElseThrow();
    }
}
