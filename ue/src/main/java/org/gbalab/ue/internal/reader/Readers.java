package org.gbalab.ue.internal.reader;

import static java.util.stream.Collectors.joining;

import java.security.NoSuchAlgorithmException;
import java.util.List;
import java.util.stream.IntStream;
import javax.smartcardio.CardException;
import javax.smartcardio.CardTerminal;
import javax.smartcardio.TerminalFactory;
import org.gbalab.protocol.internal.Text;
import org.gbalab.protocol.internal.apdu.CardLink;
import org.gbalab.protocol.internal.apdu.CardUnreachableException;

/** The machine's PC/SC readers. */
public final class Readers {
    /** A reader, and whether it holds a card. */
    public record Reader(int index, String name, boolean hasCard) {}

    private Readers() {}

    public static List<Reader> list() {
        List<CardTerminal> terminals = terminals();
        return IntStream.range(0, terminals.size())
                .mapToObj(i -> new Reader(i, terminals.get(i).getName(), hasCard(terminals.get(i))))
                .toList();
    }

    /** Takes the card in the reader with this index, this name, or this part of a name. */
    public static CardLink connect(String wanted) {
        List<CardTerminal> terminals = terminals();
        List<CardTerminal> matches = wanted.matches("[0-9]{1,3}")
                ? terminals.stream().skip(Integer.parseInt(wanted)).limit(1).toList()
                : terminals.stream()
                        .filter(terminal -> terminal.getName().equals(wanted))
                        .findFirst()
                        .map(List::of)
                        .orElseGet(() -> terminals.stream()
                                .filter(terminal ->
                                        Text.lower(terminal.getName()).contains(Text.lower(wanted)))
                                .toList());
        if (matches.size() != 1) {
            throw new CardUnreachableException((matches.isEmpty() ? "no reader matches " : "several readers match ")
                    + Text.quote(wanted) + "; the readers are "
                    + IntStream.range(0, terminals.size())
                            .mapToObj(i -> i + " " + Text.quote(terminals.get(i).getName()))
                            .collect(joining(", ")));
        }
        if (!hasCard(matches.get(0))) {
            throw new CardUnreachableException("there is no card in the reader "
                    + Text.quote(matches.get(0).getName()) + "; insert one");
        }
        return new ReaderCard(matches.get(0));
    }

    private static List<CardTerminal> terminals() {
        // The ME does T=0 itself, and "card apdu" shows what the card really gave. The JDK reads these once.
        System.setProperty("sun.security.smartcardio.t0GetResponse", "false");
        System.setProperty("sun.security.smartcardio.t1GetResponse", "false");
        try {
            List<CardTerminal> terminals =
                    TerminalFactory.getInstance("PC/SC", null).terminals().list();
            if (terminals.isEmpty()) {
                throw noReader();
            }
            return terminals;
        } catch (NoSuchAlgorithmException | CardException e) {
            throw rootCause(e).contains("NO_READERS")
                    ? noReader()
                    : new CardUnreachableException(
                            "the PC/SC service cannot be reached (" + rootCause(e) + "); install pcscd and start it",
                            e);
        }
    }

    private static CardUnreachableException noReader() {
        return new CardUnreachableException("the PC/SC service is running, but it has no reader; plug one in");
    }

    private static boolean hasCard(CardTerminal terminal) {
        try {
            return terminal.isCardPresent();
        } catch (CardException e) {
            throw new CardUnreachableException(
                    "the reader " + Text.quote(terminal.getName()) + " fails: " + rootCause(e), e);
        }
    }

    static String rootCause(Throwable failure) {
        return failure.getCause() == null ? String.valueOf(failure.getMessage()) : rootCause(failure.getCause());
    }
}
