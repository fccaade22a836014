package org.gbalab.bench.internal;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.gbalab.actors.internal.Settings;
import org.gbalab.auc.internal.Subscription;
import org.gbalab.lab.internal.LabEndpoints;
import org.gbalab.lab.internal.LabFolder;
import org.gbalab.lab.internal.LabSettings;
import org.gbalab.load.internal.Population;
import org.gbalab.net.internal.Resources;
import org.gbalab.net.internal.admin.AdminClient;
import org.gbalab.protocol.internal.subscriber.Plmn;
import org.gbalab.store.internal.PrivateFiles;
import org.gbalab.testkit.internal.Patience;
import org.gbalab.testkit.internal.Program;
import org.gbalab.testkit.internal.Shell;

/** A million sessions in a BSF with a heap of 2 GiB. The generator holds its cards in memory, so it takes them in portions. */
final class Memory {
    private static final int PORTIONS = 10;
    private static final int PORTION = 100_000;
    private static final String QUICK = "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC";

    private Memory() {}

    static int run(Shell shell, Resources resources) {
        LabFolder folder = new LabFolder(shell.folder().resolve("lab-data"));
        Settings settings = LabSettings.read(folder, Map.of(), false);
        provision(shell, folder, settings);
        WatchedLab auc = resources.add(new WatchedLab(shell, "2g", "auc"));
        WatchedLab bsf = resources.add(new WatchedLab(shell, "2g", "bsf"));
        long empty = bsf.usage().heapMegabytes();
        System.out.println("The AuC with " + PORTIONS * PORTION + " subscribers: " + auc.usage());
        System.out.println("The BSF with no session: " + bsf.usage());
        for (int portion = 1; portion <= PORTIONS; portion++) {
            long expected = (long) portion * PORTION;
            try (Program load = WatchedLab.java(
                    shell,
                    QUICK,
                    "load bootstrap --target running --warmup 0 --seconds 900 --file " + fileOf(portion))) {
                Patience.until(
                        Duration.ofMinutes(15),
                        () -> assertThat(completed(load)).isGreaterThan(PORTION + 1000L));
                if (load.log().contains("failed")) {
                    System.out.println(load.log());
                    return 1;
                }
            }
            assertThat(sessions(folder, settings)).isEqualTo(expected);
            if (portion == 1 || portion == PORTIONS) {
                report("straight after their runs", expected, bsf.usage().heapMegabytes(), empty);
            }
        }
        // Each look is a full collection, so they are few.
        for (int looks = 0; looks < 10 && bsf.holds("org.gbalab.bsf.internal.SessionActor"); looks++) {
            LockSupport.parkNanos(Duration.ofSeconds(20).toNanos());
        }
        report(
                "once their actors have ended",
                sessions(folder, settings),
                bsf.usage().heapMegabytes(),
                empty);
        return 0;
    }

    private static void provision(Shell shell, LabFolder folder, Settings settings) {
        Iterator<Subscription> all =
                Population.invented(Plmn.TEST, PORTIONS * PORTION).iterator();
        for (int portion = 1; portion <= PORTIONS; portion++) {
            List<Subscription> some = Stream.generate(all::next).limit(PORTION).toList();
            Population.provision(folder, settings, some.stream());
            PrivateFiles.write(
                    shell.folder().resolve(fileOf(portion)),
                    some.stream()
                            .map(Subscription::write)
                            .map(fields -> Stream.of("imsi", "k", "opc")
                                    .map(fields::get)
                                    .collect(joining(",")))
                            .collect(joining("\n", "imsi,k,opc\n", "\n")));
        }
    }

    private static String fileOf(int portion) {
        return "portion-" + portion + ".csv";
    }

    /** The sum of its progress lines. */
    private static long completed(Program load) {
        return Pattern.compile("(\\d+)/s")
                .matcher(load.log())
                .results()
                .mapToLong(rate -> Long.parseLong(rate.group(1)))
                .sum();
    }

    private static long sessions(LabFolder folder, Settings settings) {
        return new LabEndpoints(folder, settings)
                .monitors().stream()
                        .mapToLong(address -> new AdminClient(
                                        address, folder.monitorToken().orElseThrow(), Duration.ofMinutes(1))
                                .call("GET", "/sessions")
                                .path("count")
                                .asLong())
                        .sum();
    }

    private static void report(String when, long sessions, long megabytes, long empty) {
        System.out.println("The BSF with " + sessions + " sessions, " + when + ": " + megabytes + " MiB, or "
                + ((megabytes - empty) << 20) / sessions + " bytes each");
    }
}
