package org.gbalab.lab.internal.check;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.gbalab.actors.internal.Futures;
import org.gbalab.actors.internal.Randomness;
import org.gbalab.auc.internal.Subscription;
import org.gbalab.lab.internal.diagnosis.Knowledge;
import org.gbalab.protocol.Octets;
import org.gbalab.protocol.aka.AkaAlgorithm;
import org.gbalab.protocol.aka.AuthenticationVector;
import org.gbalab.protocol.aka.Autn;
import org.gbalab.protocol.aka.Rand;
import org.gbalab.protocol.aka.Sqn;
import org.gbalab.protocol.gba.ApplicationPair;
import org.gbalab.protocol.gba.Btid;
import org.gbalab.protocol.gba.CounterLimit;
import org.gbalab.protocol.gba.GbaMode;
import org.gbalab.protocol.gba.Ks;
import org.gbalab.protocol.gba.KsLocal;
import org.gbalab.protocol.gba.LocalKeyId;
import org.gbalab.protocol.gba.MacHash;
import org.gbalab.protocol.gba.NafId;
import org.gbalab.protocol.gba.NafKey;
import org.gbalab.protocol.gba.RandX;
import org.gbalab.protocol.gba.TerminalId;
import org.gbalab.protocol.gba.UaProtocol;
import org.gbalab.protocol.internal.Text;
import org.gbalab.protocol.internal.aka.Verdict;
import org.gbalab.protocol.internal.files.Application;
import org.gbalab.protocol.internal.files.BootstrappingParameters;
import org.gbalab.protocol.internal.files.NafListEntry;
import org.gbalab.protocol.internal.xml.BootstrappingInfo;
import org.gbalab.ue.internal.card.Abort;
import org.gbalab.ue.internal.card.ApduLog;
import org.gbalab.ue.internal.card.CardSession;

/** The checks that need the subscriber's keys. The check itself plays AuC, BSF and Key Center. */
final class KeyChecks {
    private enum Step {
        KEYS("keys", "TS 35.206 4.1"),
        AKA("AKA", "TS 31.103 7.1.1.1"),
        REPLAY("resynchronisation", "TS 33.102 6.3.3"),
        MAC_HASH("MAC* hash", "TS 33.220 5.3.2"),
        BOOTSTRAP("GBA_U bootstrapping", "TS 31.103 7.1.1.2"),
        NAF("NAF derivation", "TS 31.103 7.1.1.3"),
        LOCAL("Ks_local", "TS 33.110 B.1"),
        AVAILABILITY("Ks_local availability", "TS 33.110 B.2");

        private final String title;
        private final String clause;

        Step(String title, String clause) {
            this.title = title;
            this.clause = clause;
        }
    }

    /** Names of the check's own, so that it replaces no key of a real NAF unless the card is full. */
    private static final NafId NAF_ID = NafId.of("check.lab.test", UaProtocol.UNSPECIFIED);

    private static final String BSF_NAME = "bsf.lab.test";

    private final CardSession card;
    private final ApduLog log;
    private final Subscription subscription;
    private final Knowledge knowledge;
    private final TerminalId terminal;
    private final Randomness randomness = new Randomness();
    private final Challenger challenger;
    private final List<Row> rows = new ArrayList<>();

    KeyChecks(CardSession card, ApduLog log, Subscription subscription, Knowledge knowledge, TerminalId terminal) {
        this.card = card;
        this.log = log;
        this.subscription = subscription;
        this.knowledge = knowledge;
        this.terminal = terminal;
        challenger = new Challenger(card, subscription.amf(), randomness);
    }

    static List<Row> skipped(Application application, int from, String why) {
        return Arrays.stream(Step.values())
                .skip(from)
                .map(step -> Row.skipped(application + " " + step.title, step.clause, why))
                .toList();
    }

    /** Each step builds on those before it, so a command that the card refuses ends the run. */
    List<Row> run() {
        String rest = "an earlier step failed";
        try {
            log.take();
            Optional<AkaAlgorithm> keys = findKeys();
            keys.ifPresent(this::checkAka);
            if (keys.isPresent() && !card.identity().hasGba()) {
                rest = "the service table does not offer GBA";
            }
            Optional<MacHash> hash =
                    keys.filter(found -> card.identity().hasGba()).flatMap(this::findHash);
            if (hash.isPresent()) {
                checkGba(keys.orElseThrow(), hash.get());
                rest = "the service table does not offer Local Key Establishment";
            }
        } catch (Abort e) {
            report(false, "", Futures.message(e));
        }
        rows.addAll(skipped(card.identity().application(), rows.size(), rest));
        return List.copyOf(rows);
    }

    private Optional<AkaAlgorithm> findKeys() {
        if (challenger.recognises(subscription.algorithm(), Optional.empty())) {
            report(true, "K and OPc are the AuC's", "");
            return Optional.of(subscription.algorithm());
        }
        Optional<Knowledge.MixUp> mixUp = knowledge.mixUps(subscription.algorithm()).stream()
                .filter(other -> challenger.recognises(other.algorithm(), Optional.empty()))
                .findFirst();
        report(
                false,
                "",
                mixUp.map(found -> "OP and OPc are mixed up: " + found.sentence())
                        .orElse(
                                "the card refuses the AuC's MAC (9862), and not because OP and OPc are mixed up; check K, OPc and the algorithm"));
        return mixUp.map(Knowledge.MixUp::algorithm);
    }

    private void checkAka(AkaAlgorithm keys) {
        Challenger.Attempt attempt = challenger.next(keys, Optional.empty());
        AuthenticationVector vector = attempt.vector();
        boolean rightKeys = attempt.verdict().equals(new Verdict.Accepted(vector.xres(), vector.ck(), vector.ik()));
        boolean refusesForgery =
                card.authenticate(vector.rand(), new Autn(vector.autn().octets().xor(Octets.ofNumber(1, Autn.LENGTH))))
                        instanceof Verdict.WrongMac;
        report(
                rightKeys && refusesForgery,
                "RES, CK and IK are right, and a wrong MAC is refused",
                rightKeys
                        ? "the card does not refuse a wrong MAC"
                        : "the card refuses the next SQN, or its RES, CK or IK is wrong");

        Verdict replayed = card.authenticate(vector.rand(), vector.autn());
        Optional<Sqn> reported = replayed instanceof Verdict.OutOfSync stale
                ? keys.verify(vector.rand(), stale.auts())
                : Optional.empty();
        report(
                reported.filter(sqn -> sqn.seq() == challenger.lastSqn().seq()).isPresent(),
                "a replayed challenge draws AUTS with SQN " + reported.orElse(Sqn.ZERO),
                replayed instanceof Verdict.OutOfSync
                        ? "the AUTS has a wrong MAC-S or SQN"
                        : "the card does not answer a replayed challenge with AUTS");
    }

    private Optional<MacHash> findHash(AkaAlgorithm keys) {
        MacHash provisioned = subscription.gba().macHash().orElse(MacHash.SHA1);
        Optional<MacHash> used = Stream.concat(Stream.of(provisioned), Arrays.stream(MacHash.values()))
                .distinct()
                .filter(hash -> challenger.recognises(keys, Optional.of(hash)))
                .findFirst();
        boolean gbaU = subscription.gba().gba().equals(Optional.of(GbaMode.U));
        report(
                used.equals(Optional.of(provisioned)),
                "the card uses " + Text.label(provisioned)
                        + (gbaU ? "" : "; the subscriber is provisioned for GBA_ME, so use --gba u or set ue.gba=me"),
                used.map(hash -> "the card uses " + Text.label(hash) + ", but the subscriber is provisioned with "
                                + Text.label(provisioned) + "; use --mac-hash " + Text.label(hash))
                        .orElse("the card accepts MAC* with neither sha1 nor sha256"));
        return used;
    }

    private void checkGba(AkaAlgorithm keys, MacHash hash) {
        Challenger.Attempt attempt = challenger.next(keys, Optional.of(hash));
        Rand rand = attempt.vector().rand();
        Application kind = card.identity().application();
        boolean flipped =
                attempt.verdict().response().equals(Optional.of(attempt.vector().xres()));
        boolean stored = card.files()
                .read(kind.gbabp())
                .map(BootstrappingParameters::rand)
                .equals(Optional.of(rand));
        // No BSF knows this run, so its lifetime is over from the start.
        Btid btid = Btid.of(rand, BSF_NAME);
        card.storeBootstrapping(rand, BootstrappingInfo.of(btid, Instant.EPOCH));
        report(
                flipped && stored,
                "RES is flipped, and RAND is in EF_GBABP",
                flipped
                        ? "the card does not put RAND into EF_GBABP"
                        : "the card refuses the next SQN, or its RES is not the flipped one");

        Ks ks = Ks.of(attempt.vector().ck(), attempt.vector().ik());
        boolean derived = card.deriveNafKey(NAF_ID)
                .equals(Optional.of(ks.ksNaf(rand, card.identity().impi(), NAF_ID)));
        boolean listed = card.files().readAll(kind.gbanl()).contains(new NafListEntry(NAF_ID, btid.text()));
        report(
                derived && listed,
                "Ks_ext_NAF is right, and EF_GBANL lists it",
                derived ? "EF_GBANL does not list the NAF_ID with its B-TID" : "Ks_ext_NAF is missing or wrong");
        if (card.identity().hasLocalKeys()) {
            checkLocalKey(ks.ksIntNaf(rand, card.identity().impi(), NAF_ID), btid);
        }
    }

    private void checkLocalKey(NafKey ksIntNaf, Btid btid) {
        LocalKeyId id = newKeyId();
        CounterLimit limit = new CounterLimit(Octets.ofNumber(0xFFFF, 16));
        card.deriveLocalKey(
                id, limit, KsLocal.derive(ksIntNaf, btid, card.identity().iccid(), id, limit));
        report(true, "the card's response MAC is right", "");
        boolean finds = card.hasLocalKey(id);
        report(
                finds && !card.hasLocalKey(newKeyId()),
                "the card finds that key and no other",
                finds
                        ? "the card claims a key that was never derived"
                        : "the card does not find the key that it has just derived");
    }

    private LocalKeyId newKeyId() {
        return new LocalKeyId(NAF_ID, terminal, ApplicationPair.PLATFORM, new RandX(randomness.next(RandX.MAX_LENGTH)));
    }

    /** Ends the step whose turn it is. */
    private void report(boolean passed, String success, String fault) {
        Step step = Step.values()[rows.size()];
        rows.add(Row.of(
                card.identity().application() + " " + step.title,
                step.clause,
                passed ? List.of() : List.of(fault),
                success,
                log.take()));
    }
}
