package org.gbalab.bench.internal;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.gbalab.protocol.Octets;
import org.gbalab.protocol.aka.AkaAlgorithm;
import org.gbalab.protocol.aka.Amf;
import org.gbalab.protocol.aka.AuthenticationVector;
import org.gbalab.protocol.aka.Autn;
import org.gbalab.protocol.aka.Ck;
import org.gbalab.protocol.aka.Ik;
import org.gbalab.protocol.aka.Rand;
import org.gbalab.protocol.aka.Sqn;
import org.gbalab.protocol.gba.ApplicationPair;
import org.gbalab.protocol.gba.Btid;
import org.gbalab.protocol.gba.CounterLimit;
import org.gbalab.protocol.gba.Iccid;
import org.gbalab.protocol.gba.Imsi;
import org.gbalab.protocol.gba.Ks;
import org.gbalab.protocol.gba.KsLocal;
import org.gbalab.protocol.gba.LocalKeyId;
import org.gbalab.protocol.gba.NafId;
import org.gbalab.protocol.gba.NafKey;
import org.gbalab.protocol.gba.RandX;
import org.gbalab.protocol.gba.TerminalId;
import org.gbalab.protocol.internal.Fields;
import org.gbalab.protocol.internal.Text;
import org.gbalab.protocol.internal.subscriber.AlgorithmFields;

/** Judges a {@link History} from the subscribers' keys alone, and believes nothing that a node or an ME concluded. */
final class Checker {
    final List<String> violations = new ArrayList<>();

    final Map<History.Kind, Integer> counts = new EnumMap<>(History.Kind.class);

    private final Map<Imsi, AkaAlgorithm> subscribers = new HashMap<>();
    private final Map<Imsi, NavigableSet<Long>> issued = new HashMap<>();
    private final Outages outages = new Outages(violations::add);
    private final SessionChecker sessions = new SessionChecker(violations::add);
    private final Set<Imsi> listed = new HashSet<>();

    Checker(List<Fields> history) {

        history.forEach(this::read);
        subscribers.keySet().stream()
                .filter(imsi -> !listed.contains(imsi))
                .forEach(imsi -> violations.add(imsi + " was acknowledged, and is lost"));
        outages.finish();
        if (issued.isEmpty()) {
            violations.add("the history holds no challenge, so it shows nothing");
        }
    }

    /** The same history, in which the AuC has once more issued the SQN of its first challenge, under a new RAND. */
    static List<Fields> withPlantedDuplicate(List<Fields> history) {
        Checker sound = new Checker(history);
        Fields first = history.stream()
                .filter(line -> kindOf(line) == History.Kind.CHALLENGE)
                .findFirst()
                .orElseThrow();
        AuthenticationVector again =
                sound.keysOf(first).vector(new Rand(Octets.repeat(7, Rand.LENGTH)), sound.sqnOf(first), Amf.DEFAULT);
        return Stream.concat(
                        history.stream(),
                        Stream.of(first.plus(Map.of(
                                "rand",
                                again.rand().toHex(),
                                "autn",
                                again.autn().toHex()))))
                .toList();
    }

    private void read(Fields line) {
        History.Kind kind = kindOf(line);
        counts.merge(kind, 1, Integer::sum);
        long at = number(line, "at");
        switch (kind) {
            case ADDED -> subscribers.put(imsiOf(line), AlgorithmFields.read(line));
            case BEGUN -> outages.onBegun(imsiOf(line), at);
            case CHALLENGE -> onChallenge(line);
            case BOOTSTRAPPED -> onBootstrapped(line, at);
            case KEY -> onKey(line, at);
            case FAILED -> outages.onFailed(imsiOf(line), number(line, "began"));
            case PROBED -> {
                outages.onProbed(at);
                onZn(line, at);
            }
            case ASKED -> onZn(line, at);
            case AUDITED -> {
                outages.onAudited(at, number(line, "count"));
                sessions.onAudited(number(line, "began"), number(line, "count"));
            }
            case FAULT -> outages.onFault(line);
            case REPAIRED -> outages.onRepaired(at);
            case LISTED -> onListed(line);
        }
    }

    private void onBootstrapped(Fields line, long at) {
        Imsi imsi = imsiOf(line);
        Btid btid = btidOf(line);
        NafKey key = ksOf(line).ksNaf(randOf(btid), imsi.impi(2), ZnWitness.NAF);
        sessions.onBootstrapped(imsi, btid, key, at, number(line, "expires"));
        outages.onBootstrapped(imsi, at);
    }

    private void onZn(Fields line, long at) {
        if (line.has("key")) {
            sessions.onKey(btidOf(line), octets(line, "key"), number(line, "began"));
        } else {
            sessions.onUnknown(btidOf(line), at, outages.current());
        }
    }

    private void onChallenge(Fields line) {
        sessions.onChallenge(imsiOf(line));
        Sqn sqn = sqnOf(line);
        if (!issued.computeIfAbsent(imsiOf(line), imsi -> new TreeSet<>()).add(sqn.seq())) {
            violations.add(imsiOf(line) + " was issued the SQN " + sqn + " twice");
        }
    }

    private void onKey(Fields line, long at) {
        Imsi imsi = imsiOf(line);
        Btid btid = btidOf(line);
        LocalKeyId id = new LocalKeyId(
                new NafId(octets(line, "nafId")),
                new TerminalId(octets(line, "terminalId")),
                ApplicationPair.PLATFORM,
                new RandX(octets(line, "randx")));
        NafKey ksIntNaf = ksOf(line).ksIntNaf(randOf(btid), imsi.impi(2), id.nafId());
        if (!KsLocal.derive(
                        ksIntNaf, btid, new Iccid(octets(line, "iccid")), id, new CounterLimit(octets(line, "limit")))
                .octets()
                .equals(octets(line, "ksLocal"))) {
            violations.add(imsi + " got a wrong Ks_local for " + btid);
        }
        outages.onKey(imsi, at);
    }

    private void onListed(Fields line) {
        Imsi imsi = imsiOf(line);
        listed.add(imsi);
        if (issued.getOrDefault(imsi, Collections.emptyNavigableSet())
                        .higher(line.required("sqn", Sqn::parse).seq())
                != null) {
            violations.add(imsi + " is stored with an SQN below one that was issued");
        }
    }

    /** Prints the figures, and gives the exit code. A history that passes must fail with a duplicate planted in it. */
    static int report(List<Fields> history) {
        Checker checker = new Checker(history);
        if (checker.counts.containsKey(History.Kind.KEY)) {
            System.out.println(Cost.HEADING);
            checker.outages.costs().forEach(cost -> System.out.println(cost.row()));
        }
        System.out.println(checker.counts + "\n" + checker.violations.size() + " violations");
        checker.violations.stream().limit(20).forEach(System.out::println);
        if (!checker.violations.isEmpty()) {
            return 1;
        }
        List<String> planted = new Checker(withPlantedDuplicate(history)).violations;
        System.out.println("With a planted duplicate: " + planted);
        return planted.isEmpty() ? 1 : 0;
    }

    private Sqn sqnOf(Fields challenge) {
        return Sqn.of(new Autn(octets(challenge, "autn"))
                .concealedSqn()
                .xor(keysOf(challenge)
                        .f2345(new Rand(octets(challenge, "rand")))
                        .ak()));
    }

    private Ks ksOf(Fields line) {
        AkaAlgorithm.Outputs aka = keysOf(line).f2345(randOf(btidOf(line)));
        return Ks.of(new Ck(aka.ck()), new Ik(aka.ik()));
    }

    private static Rand randOf(Btid btid) {
        return new Rand(Octets.base64(Text.split(btid.text(), '@').get(0)));
    }

    private static Btid btidOf(Fields line) {
        return line.required("btid", Btid::new);
    }

    private static long number(Fields line, String name) {
        return line.required(name, Long::parseLong);
    }

    private AkaAlgorithm keysOf(Fields line) {
        return requireNonNull(subscribers.get(imsiOf(line)), "a subscriber that was never added");
    }

    private static History.Kind kindOf(Fields line) {
        return line.choice("kind", History.Kind.class).orElseThrow();
    }

    private static Imsi imsiOf(Fields line) {
        return line.required("imsi", Imsi::new);
    }

    private static Octets octets(Fields line, String name) {
        return line.required(name, Octets::hex);
    }
}
