package org.gbalab.bench.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.gbalab.lab.internal.LabRuntime;
import org.gbalab.protocol.aka.Autn;
import org.gbalab.protocol.aka.Rand;
import org.gbalab.protocol.gba.Btid;
import org.gbalab.protocol.gba.Imsi;
import org.gbalab.protocol.gba.NafKey;
import org.gbalab.protocol.internal.Fields;
import org.gbalab.protocol.internal.Text;
import org.gbalab.protocol.internal.subscriber.Attributes;
import org.gbalab.store.internal.Json;
import org.gbalab.store.internal.PrivateFiles;
import org.gbalab.ue.LocalKey;

/** What a fault run saw, as one JSON object a line. The keys in it are random ones, made for that run. */
final class History implements AutoCloseable {
    /** The kinds of line. Each has {@code at}, in milliseconds since the run began. */
    enum Kind {
        /** The lab has acknowledged a subscriber: the fields of {@code subscriber add}. */
        ADDED,
        /** A challenge has reached a card or a client on Zh: {@code imsi}, {@code rand}, {@code autn}. */
        CHALLENGE,
        /** A UE has a new Ks_local: {@code imsi}, {@code began}, the key and all that went into it. */
        KEY,
        /** A UE's attempt has failed: {@code imsi}, {@code began}, {@code why}. */
        FAILED,
        /** A UE has accepted the BSF's 200: {@code imsi}, {@code btid}, and {@code expires} on the clock of {@code at}. */
        BOOTSTRAPPED,
        /** A UE starts an attempt: {@code imsi}. */
        BEGUN,
        /** Zn has answered the steady probe: {@code btid}, {@code began}, and the {@code key} unless the B-TID is unknown. */
        PROBED,
        /** The same for a request of an audit. A B-TID that was unknown before, and still is, gets no further line. */
        ASKED,
        /** An audit that {@code began} at that time has had answers for so many B-TIDs: {@code count}. */
        AUDITED,
        /**
         * {@code what} is being done to the lab. It strikes a {@code member} with so many {@code shards} and recent {@code requests},
         * or a node's {@code database}.
         */
        FAULT,
        /** The fault has been undone. */
        REPAIRED,
        /** At the end, the lab has this {@code imsi} at this {@code sqn}. */
        LISTED
    }

    private final long start = System.nanoTime();
    private final Path file;
    private final PrintWriter out;
    private final Map<Kind, Long> counts = new EnumMap<>(Kind.class);
    private final Set<Btid> acknowledged = new LinkedHashSet<>();
    private final Map<Imsi, Btid> latest = new LinkedHashMap<>();

    History(Path file) {
        this.file = file;
        out = new PrintWriter(PrivateFiles.create(file), false, UTF_8);
    }

    long now() {
        return (System.nanoTime() - start) / 1_000_000;
    }

    synchronized void add(Kind kind, Map<String, String> fields) {
        counts.merge(kind, 1L, Long::sum);
        out.println(Json.object(fields).put("kind", Text.label(kind)).put("at", now()));
    }

    void challenge(Imsi imsi, Rand rand, Autn autn) {
        add(Kind.CHALLENGE, Map.of("imsi", imsi.digits(), "rand", rand.toHex(), "autn", autn.toHex()));
    }

    synchronized void bootstrapped(Imsi imsi, Btid btid, Instant expires) {
        if (acknowledged.add(btid)) {
            latest.put(imsi, btid);
            long end = now()
                    + Duration.between(InstantSource.system().instant(), expires)
                            .toMillis();
            add(Kind.BOOTSTRAPPED, Map.of("imsi", imsi.digits(), "btid", btid.text(), "expires", Long.toString(end)));
        }
    }

    synchronized List<Btid> everyBtid() {
        return List.copyOf(acknowledged);
    }

    synchronized List<Btid> latestBtids() {
        return List.copyOf(latest.values());
    }

    void answer(Kind kind, Btid btid, long began, Optional<NafKey> key) {
        Map<String, String> fields = new HashMap<>(Map.of("btid", btid.text(), "began", Long.toString(began)));
        key.ifPresent(given -> fields.put("key", given.octets().toHex()));
        add(kind, fields);
    }

    void key(Imsi imsi, long began, LocalKey key) {
        add(
                Kind.KEY,
                Map.of(
                        "imsi", imsi.digits(),
                        "began", Long.toString(began),
                        "btid", key.btid().text(),
                        "iccid", key.iccid().toHex(),
                        "nafId", key.id().nafId().toHex(),
                        "terminalId", key.id().terminalId().toHex(),
                        "randx", key.id().randX().toHex(),
                        "limit", key.counterLimit().toHex(),
                        "ksLocal", key.key().toHex()));
    }

    /** Records every subscriber that the lab has now. */
    void listing(LabRuntime lab) {
        lab.administer(administration -> {
            administration.forEachPage(
                    false,
                    page -> page.forEach(subscriber -> add(
                            Kind.LISTED,
                            subscriber
                                    .only(Set.of(Attributes.IMSI, Attributes.SQN)::contains)
                                    .toText())));
            return true;
        });
    }

    synchronized long count(Kind kind) {
        return counts.getOrDefault(kind, 0L);
    }

    /** All lines so far. */
    synchronized List<Fields> read() throws IOException {
        out.flush();

        try (Stream<String> lines = Files.lines(file)) {
            return lines.map(line -> Json.fields(Json.parse(line))).toList();
        }
    }

    @Override
    public void close() {
        out.close();
    }
}
