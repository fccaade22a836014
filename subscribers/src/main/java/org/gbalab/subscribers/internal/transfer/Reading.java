package org.gbalab.subscribers.internal.transfer;

import static org.gbalab.protocol.internal.subscriber.Attributes.MNC_LENGTH;
import static org.gbalab.protocol.internal.subscriber.Attributes.MSISDN;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.gbalab.protocol.BadInputException;
import org.gbalab.protocol.aka.Op;
import org.gbalab.protocol.gba.Imsi;
import org.gbalab.protocol.internal.Fields;
import org.gbalab.protocol.internal.Text;
import org.gbalab.protocol.internal.subscriber.Plmn;
import org.gbalab.protocol.internal.subscriber.SubscriberData;
import org.gbalab.subscribers.internal.Administration;

/** One pass over a file: where its subscribers go, and what the user should be told about it. */
public final class Reading {
    /** What to do with an IMSI that may have lost its leading zeros. */
    public enum ShortImsis {
        REFUSE,
        KEEP,
        PAD
    }

    private static final Pattern IMSI_FORM = Pattern.compile("[0-9]{6,15}");
    private static final int MAX_UNUSED = 1000;
    private static final int MAX_COMPARED_NUMBERS = 100_000;

    private final Fields defaults;
    private final Plmn home;
    private final Optional<Op> op;
    private final Optional<SqnNotation> sqnBase;
    private final ShortImsis shortImsis;
    private final Consumer<Fields> sink;
    private final Set<String> notes = new LinkedHashSet<>();
    private final Set<String> unused = new LinkedHashSet<>();
    private final Map<String, String> imsiByNumber = new HashMap<>();

    private String fieldNoun = "fields";
    private int count;

    /** {@code options} are {@code op}, {@code sqnBase}, and defaults for other fields that the file does not give. */
    public Reading(Fields options, Plmn home, ShortImsis shortImsis, Consumer<Fields> sink) {
        this.home = home;
        defaults = options.without(Set.of("op", "sqnBase"));
        op = option(options, "op", "--op", OperatorKey::parse);
        sqnBase = option(options, "sqnBase", "--sqn-base", SqnNotation::parse);
        this.shortImsis = shortImsis;
        this.sink = sink;
    }

    private static <T> Optional<T> option(Fields options, String name, String flag, Function<String, T> reader) {
        return Optional.ofNullable(options.toMap().get(name))
                .map(text -> BadInputException.within(flag, () -> reader.apply(text)));
    }

    public int count() {
        return count;
    }

    public List<String> notes() {
        List<String> all = new ArrayList<>(notes);
        if (!unused.isEmpty()) {
            all.add("These " + fieldNoun + " were not used: " + String.join(", ", unused) + ".");
        }
        return List.copyOf(all);
    }

    /** The file's own names, in the order in which they were met. */
    public List<String> unusedFields() {
        return List.copyOf(unused);
    }

    ShortImsis shortImsis() {
        return shortImsis;
    }

    Optional<SqnNotation> sqnBase() {
        return sqnBase;
    }

    void note(String sentence) {
        notes.add(sentence);
    }

    void fieldsAreColumns() {
        fieldNoun = "columns";
    }

    void unused(String name) {
        if (unused.contains(name)) {
            return;
        }
        if (unused.size() < MAX_UNUSED) {
            unused.add(Text.printable(Text.shorten(Keys.hiddenIn(name), 100)));
        } else {
            note("Only the first " + MAX_UNUSED + " of the unused " + fieldNoun + " are listed.");
        }
    }

    /** For a subscriber of whom the file does not say it. */
    int mncLength(Imsi imsi) {
        Optional<Integer> given =
                SubscriberData.read(defaults.only(Set.of(MNC_LENGTH.name()))).stated(MNC_LENGTH);
        if (given.isEmpty()) {
            note("The file does not say how long the MNC is, so " + home.mncLengthOf(imsi)
                    + " digits were assumed; --mnc-length says otherwise.");
        }
        return given.orElse(home.mncLengthOf(imsi));
    }

    void accept(Entry entry) {
        // A malformed IMSI is refused later, with its place in the file.
        if (!entry.has(MNC_LENGTH.name())
                && IMSI_FORM.matcher(entry.get("imsi")).matches()) {
            mncLength(new Imsi(entry.get("imsi")));
        }
        if (++count > Administration.MAX_COUNT) {
            throw entry.refusal("a file holds at most " + Administration.MAX_COUNT + " subscribers");
        }
        noteSharedNumbers(entry);
        sink.accept(defaults.plus(OperatorKey.settle(entry, op, this).toMap()));
    }

    /** It is no error, since test networks often leave one sample number in every record. */
    private void noteSharedNumbers(Entry entry) {
        for (String number : Text.split(entry.get(MSISDN.name()), ',')) {
            if (!imsiByNumber.getOrDefault(number, entry.get("imsi")).equals(entry.get("imsi"))) {
                note("Several subscribers have the same MSISDN. They share its identities.");
            } else if (imsiByNumber.size() < MAX_COMPARED_NUMBERS) {
                imsiByNumber.put(number, entry.get("imsi"));
            }
        }
    }
}
