package org.gbalab.lab.internal.check;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.Stream;
import org.gbalab.protocol.internal.Text;
import org.gbalab.protocol.internal.apdu.Pin;
import org.gbalab.protocol.internal.files.Access;
import org.gbalab.protocol.internal.files.AccessRule;
import org.gbalab.protocol.internal.files.AdministrativeData;
import org.gbalab.protocol.internal.files.Application;
import org.gbalab.protocol.internal.files.Condition;
import org.gbalab.protocol.internal.files.Df;
import org.gbalab.protocol.internal.files.Ef;
import org.gbalab.protocol.internal.files.Fcp;
import org.gbalab.protocol.internal.files.IsimFiles;
import org.gbalab.protocol.internal.files.MasterFiles;
import org.gbalab.protocol.internal.files.ServiceTable;
import org.gbalab.protocol.internal.files.UsimFiles;
import org.gbalab.ue.internal.card.CardSurvey.Directory;
import org.gbalab.ue.internal.card.CardSurvey.File;
import org.gbalab.ue.internal.card.CardSurvey.State;

/** Holds one directory's files against their declarations: presence, structure, SFI, access conditions and coding. */
record FileChecks(Directory directory) {
    /** These must not be left unused. */
    private static final Set<Ef<?>> NEED_A_VALUE = Set.of(
            MasterFiles.DIR,
            MasterFiles.ICCID,
            IsimFiles.IMPI,
            IsimFiles.DOMAIN,
            IsimFiles.IMPU,
            IsimFiles.AD,
            IsimFiles.NAFKCA,
            UsimFiles.IMSI,
            UsimFiles.AD,
            UsimFiles.NAFKCA);

    /** Their access conditions are known only from secondary sources, so a card is not held to them. */
    private static final Set<Ef<?>> UNCERTAIN_ACCESS = Set.of(
            IsimFiles.IMS_CONFIG_DATA,
            IsimFiles.XCAP_CONFIG_DATA,
            IsimFiles.MUD_MID_CONFIG_DATA,
            IsimFiles.AC_GBAUAPI,
            IsimFiles.IMSDCI);

    List<Row> rows() {
        List<Row> rows = new ArrayList<>();
        if (!directory.aid().isEmpty()) {
            rows.add(Row.of(
                    directory.df() + " selection and PIN",
                    "TS 31.103 5.1.1",
                    directory.problem().isEmpty() ? List.of() : List.of(directory.problem()),
                    "AID " + directory.aid(),
                    directory.apdus()));
        }
        directory.files().forEach(file -> rows.add(check(file)));
        return rows;
    }

    private Row check(File file) {
        Ef<?> ef = file.ef();
        String name = directory.df() + "/" + ef;
        return switch (file.state()) {
            case ABSENT ->
                ef.presence().isRequired(services())
                        ? Row.of(name, ef.clause(), List.of("missing, but " + ef.presence()), "", file.apdus())
                        : new Row(
                                name,
                                Row.Result.NOT_APPLICABLE,
                                ef.clause(),
                                "absent, and not known to be needed",
                                file.apdus());
            default -> {
                List<String> faults = Stream.concat(
                                file.fcp().stream().flatMap(fcp -> shapeFaults(ef, fcp, file.rule())),
                                contentFault(file).stream())
                        .toList();
                boolean unread = file.state() != State.READ && faults.isEmpty();
                yield unread
                        ? new Row(
                                name,
                                Row.Result.NOT_APPLICABLE,
                                ef.clause(),
                                "its content was not read: "
                                        + (file.problem().isEmpty() ? "deactivated" : file.problem()),
                                file.apdus())
                        : Row.of(name, ef.clause(), faults, "", file.apdus());
            }
        };
    }

    private ServiceTable services() {
        return Application.of(directory.aid())
                .flatMap(kind -> directory.values(kind.serviceTable(), ServiceTable.class).stream()
                        .findFirst())
                .orElse(ServiceTable.NONE);
    }

    private Optional<String> contentFault(File file) {
        boolean needed = file.ef().presence().isRequired(services());
        return switch (file.state()) {
            case MALFORMED -> Optional.of(file.problem());
            case DEACTIVATED ->
                Optional.of("deactivated, but " + file.ef().presence()).filter(fault -> needed);
            case UNREADABLE ->
                Optional.of(file.problem())
                        .filter(fault -> file.ef().access() != Access.ADM_ONLY
                                && directory.problem().isEmpty()
                                && directory.df() != Df.TELECOM);
            default ->
                needed && file.values().isEmpty() && NEED_A_VALUE.contains(file.ef())
                        ? Optional.of("holds no value")
                        : mncLengthFault(file);
        };
    }

    private Optional<String> mncLengthFault(File file) {
        return file.values().stream()
                .filter(value -> file.ef().equals(UsimFiles.AD))
                .map(value -> ((AdministrativeData) value).mncLength())
                .filter(length -> length != 2 && length != 3)
                .findFirst()
                .map(length -> "the MNC length must be 2 or 3");
    }

    private static Stream<String> shapeFaults(Ef<?> ef, Fcp.OfEf fcp, Optional<AccessRule> rule) {
        List<String> faults = new ArrayList<>();
        if (fcp.structure() != ef.structure()) {
            faults.add("it is " + Text.label(fcp.structure()) + ", not " + Text.label(ef.structure()));
        }
        if (ef.sfi() != 0 && fcp.sfi() != ef.sfi()) {
            faults.add("its SFI is " + fcp.sfi() + ", not " + ef.sfi());
        }
        if (rule.isEmpty()) {
            faults.add("its access rule cannot be read");
        }
        rule.filter(found -> !UNCERTAIN_ACCESS.contains(ef))
                .ifPresent(found -> Map.of("read", AccessRule.READ, "update", AccessRule.UPDATE)
                        .forEach((operation, mode) -> {
                            Condition expected =
                                    ef.access().rule(Pin.FIRST_APPLICATION_PIN).condition(mode);
                            if (!agree(expected, found.condition(mode))) {
                                faults.add(operation + " is " + found.condition(mode) + ", but should be " + expected);
                            }
                        }));
        return faults.stream().sorted();
    }

    /** Issuers choose key references and what ADM means, so only what a user can do without and with the PIN is compared. */
    private static boolean agree(Condition expected, Condition found) {
        IntPredicate nothing = key -> false;
        IntPredicate pin = key -> Pin.isApplicationPin(key) || key == Pin.UNIVERSAL;
        boolean keyUnnamed = found.isMet(key -> key == Condition.Key.IMPLIED);
        return expected.isMet(nothing) == found.isMet(nothing)
                && (keyUnnamed || expected.isMet(pin) == found.isMet(pin));
    }
}
