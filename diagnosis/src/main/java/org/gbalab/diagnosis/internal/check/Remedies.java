package org.gbalab.diagnosis.internal.check;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gbalab.auc.internal.Subscription;
import org.gbalab.protocol.BadInputException;
import org.gbalab.protocol.Octets;
import org.gbalab.protocol.gba.Impi;
import org.gbalab.protocol.internal.files.Access;
import org.gbalab.protocol.internal.files.AdministrativeData;
import org.gbalab.protocol.internal.files.Application;
import org.gbalab.protocol.internal.files.Coding;
import org.gbalab.protocol.internal.files.Df;
import org.gbalab.protocol.internal.files.Ef;
import org.gbalab.protocol.internal.files.IsimFiles;
import org.gbalab.protocol.internal.files.MasterFiles;
import org.gbalab.protocol.internal.files.ServiceTable;
import org.gbalab.protocol.internal.files.Structure;
import org.gbalab.protocol.internal.files.UsimFiles;
import org.gbalab.ue.internal.card.CardSurvey;
import org.gbalab.ue.internal.card.CardSurvey.Directory;
import org.gbalab.ue.internal.card.FileContent;

/** Works out how to mend a card's files. Wrong access conditions, structures and SFIs are left to whoever made the card. */
record Remedies(List<Directory> directories, List<Trial> trials, LabNames names) {
    List<Remedy> all() {
        List<Remedy> remedies = new ArrayList<>();
        // pySim-shell reaches only the first application of each kind.
        Set<Df> seen = EnumSet.noneOf(Df.class);
        List<Directory> reachable = directories.stream()
                .filter(directory ->
                        seen.add(directory.df()) && directory.problem().isEmpty())
                .toList();
        for (Directory directory : reachable) {
            for (CardSurvey.File file : directory.files()) {
                PySimCommands commands = new PySimCommands(directory);
                mend(file.content(), directory.services(), commands);
                commands.toRemedy("Mend " + directory.df() + "/" + file.ef() + describeValue(file.content()))
                        .ifPresent(remedies::add);
            }
        }
        Stream.of(Application.values())
                .flatMap(kind -> reachable.stream().filter(directory -> directory.df() == kind.directory()))
                .findFirst()
                .flatMap(this::switchGbaOn)
                .ifPresent(remedies::add);
        return List.copyOf(remedies);
    }

    private Optional<Remedy> switchGbaOn(Directory adf) {
        Application kind = Application.of(adf.aid()).orElseThrow();
        ServiceTable table = adf.services();
        List<Integer> off = Stream.of(kind.gbaService(), kind.localKeyService())
                .filter(service -> !table.has(service))
                .toList();
        if (off.isEmpty()
                || adf.values(kind.serviceTable(), ServiceTable.class).isEmpty()
                || 8 * table.bits().length() < kind.localKeyService()) {
            return Optional.empty();
        }
        PySimCommands commands = new PySimCommands(adf);
        commands.activateServices(kind, off);
        ServiceTable all = ServiceTable.of(Set.of(kind.gbaService(), kind.localKeyService()));
        Stream.of(kind.gbabp(), kind.gbanl(), kind.nafkca())
                .filter(ef -> !ef.presence().isRequired(table))
                .forEach(ef -> mend(adf.file(ef).orElseThrow().content(), all, commands));
        return commands.toRemedy("Optional: offer " + (kind.hasGba(table) ? "" : "GBA_U and ") + "Ks_local in the "
                + kind + ". Only another check shows whether the card can do that");
    }

    private void mend(FileContent<?> file, ServiceTable services, PySimCommands commands) {
        Ef<?> ef = file.ef();
        boolean needed = ef.presence().isRequired(services);
        boolean present = file.state() == FileContent.State.READ || file.state() == FileContent.State.MALFORMED;
        if (file.state() == FileContent.State.DEACTIVATED && needed) {
            commands.activate(ef);
        }
        if (ef.structure() == Structure.BER_TLV || ef.access() == Access.READ_ONLY) {
            return;
        }
        if (file.state() == FileContent.State.ABSENT && needed) {
            commands.ruleFor(ef).ifPresent(rule -> {
                List<Octets> values = valuesFor(ef);
                int length = Math.max(ef.length(), longest(values));
                commands.create(ef, rule, Math.max(ef.records(), values.size()), length);
                commands.write(ef, length, List.of(), values);
            });
        } else if (present
                && !file.records().isEmpty()
                && file.fcp().orElseThrow().structure() == ef.structure()) {
            rewrite(file, needed, ef.presence().isSwitchedOff(services), commands);
        }
    }

    private void rewrite(FileContent<?> file, boolean needed, boolean dormant, PySimCommands commands) {
        Ef<?> ef = file.ef();
        List<Octets> fresh = needed && lacksValue(file) ? valuesFor(ef) : List.of();
        List<Octets> wanted = IntStream.range(0, file.records().size())
                .mapToObj(i -> i < fresh.size()
                        ? fresh.get(i)
                        : cleaned(ef, file.records().get(i)))
                .toList();
        int room = Math.max(dormant ? 0 : names.roomFor(file).length(), longest(wanted));
        int larger = Math.max(room, ef.length());
        if (room <= file.length()) {
            commands.write(ef, file.length(), file.records(), wanted);
        } else if (!ef.structure().hasRecords()) {
            commands.resize(ef, larger);
            commands.write(ef, larger, file.records(), wanted);
        } else {
            // RESIZE FILE changes the number of records, and not their length.
            commands.ruleFor(ef).ifPresent(rule -> {
                commands.delete(ef);
                commands.create(ef, rule, wanted.size(), larger);
                // Only the card knows which keys it still has, and it lists each again when it derives it.
                commands.write(ef, larger, List.of(), ef.name().equals(IsimFiles.GBANL.name()) ? List.of() : wanted);
            });
        }
    }

    private static boolean lacksValue(FileContent<?> file) {
        return file.values().isEmpty() || FileChecks.lacksMncLength(file);
    }

    /** The record without what stands behind its value, or unused if it has no value. Access rules and the list of applications are too much to lose. */
    private static Octets cleaned(Ef<?> ef, Octets record) {
        try {
            ef.decode(record);
            Octets used = Coding.withoutPadding(record);
            return used.slice(0, used.length() - ef.coding().leftover(record).length());
        } catch (BadInputException e) {
            return ef.name().equals(IsimFiles.ARR.name()) || ef.equals(MasterFiles.DIR)
                    ? record
                    : ef.coding().initial();
        }
    }

    private static int longest(List<Octets> values) {
        return values.stream().mapToInt(Octets::length).max().orElse(0);
    }

    private String describeValue(FileContent<?> file) {
        List<Octets> values = lacksValue(file) ? valuesFor(file.ef()) : List.of();
        return values.isEmpty()
                ? ""
                : values.stream()
                        .map(value -> String.valueOf(file.ef().decode(value).orElseThrow()))
                        .collect(joining(", ", ", with the value: ", ""));
    }

    /** What belongs into a file that has no value: the ISIM's own identity, or else that of the subscriber, or else the USIM's. */
    private List<Octets> valuesFor(Ef<?> ef) {
        Optional<Trial> source = trials.stream().findFirst();
        Optional<Subscription> known = source.flatMap(Trial::subscription);
        Optional<Impi> impi = source.map(trial -> trial.identity().application() == Application.ISIM
                ? trial.identity().impi()
                : known.map(Subscription::impi).orElse(trial.identity().impi()));
        if (ef.equals(IsimFiles.IMPI)) {
            return encoded(IsimFiles.IMPI, impi.stream());
        }
        if (ef.equals(IsimFiles.DOMAIN)) {
            return encoded(IsimFiles.DOMAIN, impi.map(Impi::domain).stream());
        }
        if (ef.equals(IsimFiles.IMPU)) {
            List<String> impus =
                    known.map(subscription -> subscription.gba().impus()).orElse(List.of());
            return encoded(IsimFiles.IMPU, impus.isEmpty() ? impi.map(Impi::temporaryImpu).stream() : impus.stream());
        }
        if (ef.name().equals(IsimFiles.AD.name())) {
            int mncLength = ef.equals(UsimFiles.AD)
                    ? known.map(Subscription::mncLength)
                            .or(() -> impi.flatMap(Subscription::imsiIn).map(names.plmn()::mncLengthOf))
                            .orElse(names.plmn().mnc().length())
                    : 0;
            return encoded(IsimFiles.AD, Stream.of(new AdministrativeData(0, 0, mncLength)));
        }
        return ef.name().equals(IsimFiles.NAFKCA.name())
                ? encoded(IsimFiles.NAFKCA, Stream.of(names.keyCenter()))
                : List.of();
    }

    private static <T> List<Octets> encoded(Ef<T> ef, Stream<T> values) {
        return values.map(ef.coding()::encode).toList();
    }
}
