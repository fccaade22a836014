package org.gbalab.bench.internal;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.gbalab.auc.internal.Auc;
import org.gbalab.bsf.internal.Bsf;
import org.gbalab.lab.internal.LabFolder;
import org.gbalab.lab.internal.LabRuntime;
import org.gbalab.lab.internal.LabSettings;
import org.gbalab.net.internal.HostPort;
import org.gbalab.net.internal.Resources;
import org.gbalab.net.internal.node.NodeType;
import org.gbalab.protocol.gba.Imsi;
import org.gbalab.protocol.internal.Fields;
import org.gbalab.protocol.internal.subscriber.Attributes;
import org.gbalab.store.internal.PrivateFiles;
import org.gbalab.testkit.internal.PostgresServer;
import org.gbalab.testkit.internal.Shell;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Keeps UEs establishing keys, and a NAF asking for them, while members are killed, frozen and cut off, and databases crash. */
final class ClusterFaults {
    private static final Logger LOG = LoggerFactory.getLogger(ClusterFaults.class);
    private static final Duration BEFORE_A_FAULT = Duration.ofSeconds(3);
    private static final int LOOKS = 10;

    private final Members members;
    private final Map<NodeType, PostgresServer> databases;
    private final History history;
    private final Traffic traffic;
    private final ZnWitness zn;

    private ClusterFaults(
            Members members, Map<NodeType, PostgresServer> databases, History history, Traffic traffic, ZnWitness zn) {
        this.members = members;
        this.databases = databases;
        this.history = history;
        this.traffic = traffic;
        this.zn = zn;
    }

    static int run(Shell shell, Resources resources, FaultPlan plan) throws IOException {
        Members members = resources.add(new Members(shell));
        Map<NodeType, PostgresServer> databases = Map.of(
                Auc.TYPE, resources.add(new PostgresServer(Members.BRIDGE)),
                Bsf.TYPE, resources.add(new PostgresServer(Members.BRIDGE)));
        LabFolder folder = configure(shell, databases, plan.settings());
        Members.all().forEach(members::start);
        resources.add(shell.up("key-center"));
        members.await(Auc.TYPE, Set.of());
        members.await(Bsf.TYPE, Set.of());

        History history = resources.add(new History(shell.folder().resolve("history.jsonl")));
        LabRuntime lab = resources.add(LabRuntime.open(folder, LabSettings.read(folder, Map.of(), false)));
        boolean complete = false;
        try (Traffic traffic = new Traffic(lab, history);
                ZnWitness zn = new ZnWitness(lab, history)) {
            ClusterFaults run = new ClusterFaults(members, databases, history, traffic, zn);
            run.startTraffic();
            plan.faults().forEach(run::inflict);
            complete = true;
        } catch (RuntimeException | AssertionError e) {
            LOG.error("The run broke off", e);
        }
        history.listing(lab);
        return Math.max(Checker.report(history.read()), complete ? 0 : 1);
    }

    /** A small reserve keeps the AuCs' database in every other request. Keys outlast the longest run. */
    private static LabFolder configure(
            Shell shell, Map<NodeType, PostgresServer> databases, Map<String, String> given) {
        LabFolder folder = new LabFolder(shell.folder().resolve("lab-data"));
        Map<String, String> settings = new TreeMap<>(Map.of(
                "auc.sqn-reserve",
                "2",
                "bsf.sessions",
                "store",
                "bsf.key-lifetime",
                "48h",
                "ue.key-center.credentials",
                "psk",
                "endpoints.ub",
                Members.addresses(Bsf.TYPE, 8080),
                "endpoints.zn",
                Members.addresses(Bsf.TYPE, 3868),
                "endpoints.zh",
                Members.addresses(Auc.TYPE, 3869),
                "endpoints.admin",
                Members.addresses(Auc.TYPE, 8001)));
        databases.forEach((node, server) -> settings.putAll(Map.of(
                node + ".database.url", server.newDatabase(), node + ".database.password", PostgresServer.PASSWORD)));
        settings.putAll(given);
        PrivateFiles.write(
                folder.path().resolve("lab.conf"),
                settings.entrySet().stream()
                        .map(setting -> setting.getKey() + " = \"" + setting.getValue() + "\"\n")
                        .collect(joining()));
        shell.run("gbalab init --set endpoints.admin=").succeeded();
        return folder;
    }

    /** Some sessions must outlast every fault, some expire before they are renewed, and the rest are replaced. */
    private void startTraffic() {
        List<Imsi> contested = traffic.provision(10);
        traffic.establishOnce(traffic.provision(30));
        zn.keepProbing();
        traffic.keepEstablishing(Stream.concat(
                        traffic.provision(180).stream(),
                        traffic
                                .provision(20, data -> data.with(Attributes.KEY_LIFETIME, Traffic.PERIOD.dividedBy(2)))
                                .stream())
                .toList());
        Members.of(Auc.TYPE)
                .forEach(auc ->
                        traffic.keepAsking(() -> new HostPort(auc.host(), 3869), contested, 1, Duration.ofMillis(500)));
        traffic.keepProvisioning(Duration.ofSeconds(5));
        traffic.awaitEveryUeSince(0);
    }

    /** No fault comes before each UE has had a turn since the last. */
    private void inflict(Fault fault) {
        long since = fault.kind() == Fault.Kind.DATABASE ? crash(fault) : strike(fault);
        traffic.awaitEveryUeSince(since);
        zn.askForAll();
    }

    private long crash(Fault fault) {
        PostgresServer database = requireNonNull(databases.get(fault.node()));
        long since = announce(fault, Map.of("database", fault.node().name()));
        database.crash();
        traffic.awaitAFailure();
        database.start();
        history.add(History.Kind.REPAIRED, Map.of());
        return since;
    }

    /** The member stays away until the others have gone on without it, and the UEs that failed have succeeded. */
    private long strike(Fault fault) {
        List<Members.Member> byAge = members.await(fault.node(), Set.of());
        Members.Member member = fault.age().among(byAge);
        long since = announce(fault, standingOf(member));
        Runnable repair = members.inflict(fault.kind(), member, byAge.get(0));
        members.await(member.node(), Set.of(member));
        traffic.awaitCalm();
        if (fault.kind() == Fault.Kind.LINK) {
            // It keeps trying to join by way of the third, and that must do no harm either.
            traffic.awaitEveryUeSince(history.now());
        }
        zn.askForTheLatest();
        repair.run();
        history.add(History.Kind.REPAIRED, Map.of());
        members.await(member.node(), Set.of());
        // Over a link that was lost, it may have joined just now and still be put out once more.
        return fault.kind() == Fault.Kind.LINK ? history.now() : since;
    }

    /** What a member holds and serves, once it has had time to get its share. The checker judges whether that is enough. */
    private Map<String, String> standingOf(Members.Member member) {
        for (int look = 1; ; look++) {
            long before = members.requestsTo(member);
            LockSupport.parkNanos(BEFORE_A_FAULT.toNanos());
            long requests = members.requestsTo(member) - before;
            int shards = members.shardsOf(member);
            if (Cost.isAShare(shards, requests) || look == LOOKS) {
                return Map.of(
                        "member",
                        member.toString(),
                        "shards",
                        Integer.toString(shards),
                        "requests",
                        Long.toString(requests));
            }
        }
    }

    private long announce(Fault fault, Map<String, String> fields) {
        System.err.println(history.now() / 1000 + " s: " + fault + " " + new TreeMap<>(fields));
        history.add(
                History.Kind.FAULT,
                new Fields(fields).plus(Map.of("what", fault.toString())).toMap());
        return history.now();
    }
}
