package org.gbalab.bench.internal;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicReference;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gbalab.auc.internal.Auc;
import org.gbalab.bsf.internal.Bsf;
import org.gbalab.net.internal.HostPort;
import org.gbalab.net.internal.admin.AdminClient;
import org.gbalab.net.internal.node.NodeType;
import org.gbalab.protocol.internal.Text;
import org.gbalab.store.internal.PrivateFiles;
import org.gbalab.testkit.internal.Patience;
import org.gbalab.testkit.internal.Program;
import org.gbalab.testkit.internal.Shell;

/** Three AuCs and three BSFs, each a process in a network namespace of its own, on one bridge. It needs root. */
final class Members implements AutoCloseable {
    static final String BRIDGE = "192.0.2.1";
    private static final int CLUSTER_PORT = 25520;
    private static final Pattern SHARE =
            Pattern.compile("holds (\\d+) of the \\d+ shards of (?:session|subscriber) actors");

    /** One member. Its name is that of its namespace too. */
    record Member(NodeType node, int number) {
        String host() {
            return "192.0.2." + ((node.equals(Auc.TYPE) ? 10 : 20) + number);
        }

        String address() {
            return host() + ":" + CLUSTER_PORT;
        }

        @Override
        public String toString() {
            return node.toString() + number;
        }
    }

    private final Shell shell;
    private final Map<Member, Program> running = new ConcurrentHashMap<>();

    Members(Shell shell) {
        this.shell = shell;
        ip("link add lab type bridge", "addr add " + BRIDGE + "/24 dev lab", "link set lab up");
        all().forEach(member -> ip(
                "netns add " + member,
                "link add " + member + " type veth peer name eth0 netns " + member,
                "link set " + member + " master lab up",
                "-n " + member + " addr add " + member.host() + "/24 dev eth0",
                "-n " + member + " link set eth0 up",
                "-n " + member + " link set lo up"));
        all().forEach(member -> iptables(
                member,
                "-A INPUT -p tcp --tcp-flags PSH PSH --dport " + (member.node().equals(Auc.TYPE) ? 3869 : 8080)));
    }

    static List<Member> of(NodeType node) {
        return IntStream.rangeClosed(1, 3)
                .mapToObj(number -> new Member(node, number))
                .toList();
    }

    static Stream<Member> all() {
        return Stream.of(Auc.TYPE, Bsf.TYPE).flatMap(node -> of(node).stream());
    }

    static String addresses(NodeType node, int port) {
        return of(node).stream().map(member -> member.host() + ":" + port).collect(joining(","));
    }

    void start(Member member) {
        String listen = Map.of("ub", 8080, "zn", 3868, "zh", 3869, "admin", 8001, "monitor", 8001).entrySet().stream()
                .map(port -> " --set listen." + port.getKey() + "=" + member.host() + ":" + port.getValue())
                .collect(joining());
        running.put(
                member,
                shell.behind("ip netns exec " + member)
                        .start("gbalab up " + member.node() + listen + " --set cluster.address=" + member.address()
                                + " --set cluster.seeds=" + addresses(member.node(), CLUSTER_PORT)));
    }

    /** SIGKILL. Its log is kept beside the lab folder. */
    private void kill(Member member) {
        Program program = requireNonNull(running.remove(member));
        program.close();
        PrivateFiles.write(shell.folder().resolve(member + "-" + program.pid() + ".log"), program.log());
    }

    /** Gives what undoes it. A partition leaves a member its clients and its database. */
    Runnable inflict(Fault.Kind kind, Member member, Member oldest) {
        List<Member> others = of(member.node()).stream()
                .filter(other -> !other.equals(member))
                .toList();
        return switch (kind) {
            case KILL -> {
                kill(member);
                yield () -> start(member);
            }
            case FREEZE -> {
                signal(member, "STOP");
                yield () -> signal(member, "CONT");
            }
            case PARTITION ->
                drop(
                        member,
                        others.stream()
                                .flatMap(other -> Stream.of("INPUT -s " + other.host(), "OUTPUT -d " + other.host())));
            // Each member sends over connections that it has opened. To drop by address would stop the acknowledgements
            // too.
            case MUTE -> drop(member, Stream.of("OUTPUT -p tcp --dport " + CLUSTER_PORT));
            case DEAF -> drop(member, Stream.of("INPUT -p tcp --dport " + CLUSTER_PORT));
            case LINK -> drop(member, Stream.of("OUTPUT -p tcp --dport " + CLUSTER_PORT + " -d " + oldest.host()));
            case DATABASE -> throw new IllegalArgumentException("a database is no member");
        };
    }

    private void signal(Member member, String signal) {
        shell.run(
                        "sh -c",
                        "kill -" + signal + " "
                                + requireNonNull(running.get(member)).pid())
                .succeeded();
    }

    private Runnable drop(Member member, Stream<String> matches) {
        List<String> rules = matches.map(match -> match + " -j DROP").toList();
        rules.forEach(rule -> iptables(member, "-A " + rule));
        return () -> rules.forEach(rule -> iptables(member, "-D " + rule));
    }

    /** How many packets with data have reached its Ub, or its Zh. The kernel counts them, so that no trace slows the member. */
    long requestsTo(Member member) {
        return Long.parseLong(
                Text.words(iptables(member, "-nvxL INPUT 1").strip()).get(0));
    }

    /** As its log last said, since it last joined. */
    int shardsOf(Member member) {
        String log = requireNonNull(running.get(member)).log();
        return SHARE.matcher(log.substring(Math.max(0, log.lastIndexOf("waits for a majority"))))
                .results()
                .map(line -> Integer.parseInt(line.group(1)))
                .reduce(0, (earlier, later) -> later);
    }

    private String iptables(Member member, String arguments) {
        return shell.run("ip netns exec " + member + " iptables -w 10 " + arguments)
                .succeeded();
    }

    /** Waits until all but {@code absent} serve, and see exactly each other. Gives them oldest first. */
    List<Member> await(NodeType node, Set<Member> absent) {
        List<Member> wanted =
                of(node).stream().filter(member -> !absent.contains(member)).toList();
        AtomicReference<List<Member>> byAge = new AtomicReference<>(wanted);
        Patience.until(() -> wanted.forEach(member -> {
            byAge.set(seenBy(member));
            assertThat(byAge.get()).containsExactlyInAnyOrderElementsOf(wanted);
        }));
        return requireNonNull(byAge.get());
    }

    private static List<Member> seenBy(Member member) {
        return new AdminClient(new HostPort(member.host(), 8001), "", Duration.ofSeconds(5))
                .call("GET", "/health")
                .path("members")
                .valueStream()
                .flatMap(address -> all().filter(each -> each.address().equals(address.asText())))
                .toList();
    }

    private void ip(String... commands) {
        Stream.of(commands).forEach(command -> shell.run("ip " + command).succeeded());
    }

    @Override
    public void close() {
        List.copyOf(running.keySet()).forEach(this::kill);
    }
}
