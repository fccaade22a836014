package org.gbalab.ue.internal.card;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.gbalab.actors.internal.Futures;
import org.gbalab.protocol.BadInputException;
import org.gbalab.protocol.Octets;
import org.gbalab.protocol.internal.files.AccessRule;
import org.gbalab.protocol.internal.files.Application;
import org.gbalab.protocol.internal.files.Df;
import org.gbalab.protocol.internal.files.DirEntry;
import org.gbalab.protocol.internal.files.Ef;
import org.gbalab.protocol.internal.files.Fcp;
import org.gbalab.protocol.internal.files.MasterFiles;
import org.gbalab.protocol.internal.files.PinStatus;
import org.gbalab.ue.Outcome;

/** Reads and decodes every file that the lab knows. It changes nothing on the card, and one bad file does not stop it. */
public final class CardSurvey {
    /** How far a file could be read. */
    public enum State {
        READ,
        ABSENT,
        DEACTIVATED,
        UNREADABLE,
        MALFORMED
    }

    /**
     * One file.
     *
     * @param values the decoded content of each record that is in use
     * @param problem why it is unreadable or malformed
     * @param apdus the exchanges that it took
     */
    public record File(
            Ef<?> ef,
            State state,
            Optional<Fcp.OfEf> fcp,
            Optional<AccessRule> rule,
            List<?> values,
            String problem,
            List<String> apdus) {}

    /**
     * One directory.
     *
     * @param problem why it could not be entered, or its PIN not be satisfied; otherwise empty
     */
    public record Directory(Df df, Octets aid, PinStatus pins, String problem, List<File> files, List<String> apdus) {
        public Optional<File> file(Ef<?> ef) {
            return files.stream().filter(file -> file.ef().fid() == ef.fid()).findFirst();
        }

        public <T> List<T> values(Ef<T> ef, Class<T> type) {
            return file(ef).stream()
                    .flatMap(file -> file.values().stream())
                    .map(type::cast)
                    .toList();
        }
    }

    private final ApduLog log;
    private final Transport transport;
    private final CardFiles files;
    private final PinPad pinPad;

    public CardSurvey(ApduLog log, PinPad pinPad) {
        this.log = log;
        this.pinPad = pinPad;

        transport = new Transport(log);
        files = new CardFiles(transport);
    }

    /** The MF, each ISIM and USIM in EF_DIR, and DF_TELECOM, which comes last because it needs their PIN. */
    public List<Directory> run() {
        Directory mf = read(Df.MF, Octets.EMPTY, files.selectMf().pins(), "");
        List<Directory> directories = new ArrayList<>(List.of(mf));
        for (DirEntry entry : mf.values(MasterFiles.DIR, DirEntry.class)) {
            Application.of(entry.aid()).ifPresent(kind -> directories.add(application(kind, entry.aid())));
        }
        files.selectMf();
        files.selectDf(Df.TELECOM)
                .ifPresent(telecom -> directories.add(read(Df.TELECOM, Octets.EMPTY, telecom.pins(), "")));
        return List.copyOf(directories);
    }

    private Directory application(Application kind, Octets aid) {
        PinStatus pins = PinStatus.NONE;
        try {
            pins = files.selectApplication(aid).pins();
            pinPad.satisfy(transport, pins);
            return read(kind.directory(), aid, pins, "");
        } catch (Abort e) {
            return e.reason() == Outcome.Reason.PIN
                    ? read(kind.directory(), aid, pins, Futures.message(e))
                    : new Directory(kind.directory(), aid, pins, Futures.message(e), List.of(), log.take());
        }
    }

    private Directory read(Df df, Octets aid, PinStatus pins, String problem) {
        List<String> apdus = log.take();
        return new Directory(
                df, aid, pins, problem, df.files().stream().map(this::read).toList(), apdus);
    }

    private File read(Ef<?> ef) {
        Optional<Fcp.OfEf> fcp = Optional.empty();
        Optional<AccessRule> rule = Optional.empty();
        try {
            fcp = files.select(ef);
            if (fcp.isEmpty()) {
                return new File(ef, State.ABSENT, fcp, rule, List.of(), "", log.take());
            }
            rule = files.rule(fcp.get());
            if (!fcp.get().activated()) {
                return new File(ef, State.DEACTIVATED, fcp, rule, List.of(), "", log.take());
            }
            files.select(ef);
            List<String> faults = new ArrayList<>();
            List<?> values = files.content(ef, fcp.get()).stream()
                    .flatMap(content -> CardFiles.decodeRecord(ef, content, faults::add).stream())
                    .toList();
            return new File(
                    ef,
                    faults.isEmpty() ? State.READ : State.MALFORMED,
                    fcp,
                    rule,
                    values,
                    String.join("; ", faults),
                    log.take());
        } catch (BadInputException | Abort e) {
            boolean refused = e instanceof Abort abort && abort.reason() == Outcome.Reason.CARD_REFUSED;
            return new File(
                    ef,
                    refused ? State.UNREADABLE : State.MALFORMED,
                    fcp,
                    rule,
                    List.of(),
                    Futures.message(e),
                    log.take());
        }
    }
}
