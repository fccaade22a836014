package org.gbalab.bench.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.Map;
import org.gbalab.actors.internal.Settings;
import org.gbalab.lab.internal.LabFolder;
import org.gbalab.lab.internal.LabSettings;
import org.gbalab.load.internal.Population;
import org.gbalab.net.internal.Resources;
import org.gbalab.protocol.internal.subscriber.Plmn;
import org.gbalab.testkit.internal.Patience;
import org.gbalab.testkit.internal.Program;
import org.gbalab.testkit.internal.Shell;

/** BSF and AuC in one heap of 1 GiB, with a million subscribers of whom 100,000 have bootstrapped. */
final class Memory {
    private static final int SUBSCRIBERS = 1_000_000;
    private static final int SESSIONS = 100_000;

    private Memory() {}

    static int run(Shell shell, Resources resources) {
        LabFolder folder = new LabFolder(shell.folder().resolve("lab-data"));
        Settings settings = LabSettings.read(folder, Map.of(), false);
        Population.provision(folder, settings, Population.invented(Plmn.TEST, SUBSCRIBERS));
        WatchedLab lab = resources.add(new WatchedLab(shell, "1g", "auc bsf"));
        System.out.println("With " + SUBSCRIBERS + " subscribers: " + lab.usage());

        Program load = resources.add(WatchedLab.java(
                shell,
                "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC",
                "load bootstrap --target running --warmup 0 --seconds 1800 --subscribers " + SESSIONS));
        Patience.until(
                Duration.ofMinutes(30),
                () -> assertThat(lab.sessions(folder, settings)).isEqualTo(SESSIONS));
        load.close();
        System.out.println("With " + SESSIONS + " sessions: " + lab.usage());
        return load.log().contains("failed") ? 1 : 0;
    }
}
