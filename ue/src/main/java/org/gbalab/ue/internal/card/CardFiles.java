package org.gbalab.ue.internal.card;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.gbalab.actors.internal.Futures;
import org.gbalab.protocol.BadInputException;
import org.gbalab.protocol.Octets;
import org.gbalab.protocol.internal.OctetReader;
import org.gbalab.protocol.internal.apdu.CommandApdu;
import org.gbalab.protocol.internal.apdu.Instruction;
import org.gbalab.protocol.internal.apdu.ResponseApdu;
import org.gbalab.protocol.internal.apdu.StatusWord;
import org.gbalab.protocol.internal.apdu.Tlv;
import org.gbalab.protocol.internal.files.AccessRule;
import org.gbalab.protocol.internal.files.Df;
import org.gbalab.protocol.internal.files.Ef;
import org.gbalab.protocol.internal.files.Fcp;
import org.gbalab.protocol.internal.files.IsimFiles;
import org.gbalab.protocol.internal.files.Structure;
import org.gbalab.ue.Outcome;

/** Selects, reads and writes files. Sizes always come from the card's own FCPs. */
public final class CardFiles {
    private static final int WITH_FCP = 0x04;
    private static final int FIRST_BLOCK = 0x80;
    private static final int TAG_LIST = 0x5C;
    private static final int MAX_OFFSET = 0x7FFF;

    private final Transport transport;
    private int securityEnvironment = 1;

    public CardFiles(Transport transport) {
        this.transport = transport;
    }

    public Fcp.OfDf selectMf() {
        return selectDf(Df.MF)
                .orElseThrow(() -> new Abort(Outcome.Reason.CARD_REFUSED, "the card has no MF, so it is not a UICC"));
    }

    public Optional<Fcp.OfDf> selectDf(Df df) {
        return select(0x00, Octets.ofNumber(df.fid(), 2), df, Fcp.OfDf.class).map(this::entered);
    }

    public Fcp.OfDf selectApplication(Octets aid) {
        return select(0x04, aid, "the application " + aid, Fcp.OfDf.class)
                .map(this::entered)
                .orElseThrow(() -> new Abort(
                        Outcome.Reason.CARD_REFUSED,
                        "EF_DIR lists the application " + aid + ", but the card cannot select it"));
    }

    private Fcp.OfDf entered(Fcp.OfDf directory) {
        securityEnvironment = directory.pins().securityEnvironment();
        return directory;
    }

    /** Empty if the current directory has no such file. */
    public Optional<Fcp.OfEf> select(Ef<?> ef) {
        return select(0x00, Octets.ofNumber(ef.fid(), 2), ef, Fcp.OfEf.class);
    }

    private <F extends Fcp> Optional<F> select(int mode, Octets name, Object what, Class<F> kind) {
        ResponseApdu response = transport.send(Instruction.SELECT.with(mode, WITH_FCP, name));
        if (response.status().equals(StatusWord.FILE_NOT_FOUND)) {
            return Optional.empty();
        }
        if (!response.status().isSuccess() && !response.status().isWarning()) {
            throw Abort.cardRefused("SELECT of " + what, response.status());
        }
        Fcp fcp = Abort.reading("the card to SELECT of " + what, () -> Fcp.parse(response.data()));
        if (!kind.isInstance(fcp)) {
            throw new Abort(Outcome.Reason.BAD_ANSWER, "on this card, " + what + " is another kind of file");
        }
        return Optional.of(kind.cast(fcp));
    }

    /**
     * The values of the file, or of its records that are in use. There are none if it is missing or deactivated. A record
     * that cannot be decoded is passed over, since it may be for someone else.
     */
    public <T> List<T> readAll(Ef<T> ef) {
        return select(ef).filter(Fcp.OfEf::activated).map(fcp -> content(ef, fcp)).orElse(List.of()).stream()
                .flatMap(content -> (ef.structure().hasRecords()
                                ? decodeRecord(ef, content, fault -> {})
                                : Abort.reading("the card", () -> ef.decode(content)))
                        .stream())
                .toList();
    }

    static <T> Optional<T> decodeRecord(Ef<T> ef, Octets content, Consumer<String> onFault) {
        try {
            return ef.decode(content);
        } catch (BadInputException e) {
            onFault.accept(Futures.message(e));
            return Optional.empty();
        }
    }

    public <T> Optional<T> read(Ef<T> ef) {
        return readAll(ef).stream().findFirst();
    }

    public <T> T require(Ef<T> ef) {
        return read(ef).orElseThrow(() -> new Abort(
                Outcome.Reason.CARD_REFUSED,
                ef + " is missing, empty or malformed on this card (" + ef.clause() + ")"));
    }

    /** The records of the file that has just been selected, or its whole content as one. */
    public List<Octets> content(Ef<?> ef, Fcp.OfEf fcp) {
        if (fcp.structure().hasRecords()) {
            return IntStream.rangeClosed(1, fcp.recordCount())
                    .mapToObj(number -> guarded(readRecord(number, fcp), ef, fcp, AccessRule.READ))
                    .toList();
        }
        return List.of(fcp.structure() == Structure.BER_TLV ? dataObjects(ef, fcp) : binary(ef, fcp));
    }

    private ResponseApdu readRecord(int number, Fcp.OfEf fcp) {
        return transport.send(Instruction.READ_RECORD.asking(number, 0x04, fcp.recordLength()));
    }

    private Octets binary(Ef<?> ef, Fcp.OfEf fcp) {
        Octets content = Octets.EMPTY;
        while (content.length() < Math.min(fcp.size(), MAX_OFFSET)) {
            int offset = content.length();
            Octets block = guarded(
                    transport.send(Instruction.READ_BINARY.asking(
                            offset >> 8, offset & 0xFF, Math.min(255, fcp.size() - offset))),
                    ef,
                    fcp,
                    AccessRule.READ);
            if (block.isEmpty()) {
                break;
            }
            content = Octets.join(content, block);
        }
        return content;
    }

    private Octets dataObjects(Ef<?> ef, Fcp.OfEf fcp) {
        Octets list = retrieve(TAG_LIST, ef, fcp);
        return Abort.reading("the card", () -> {
            OctetReader tags = new OctetReader(
                    "the list of tags",
                    Tlv.require(Tlv.parseAll(list), TAG_LIST).value());
            List<Octets> objects = new ArrayList<>();
            while (tags.remaining() > 0) {
                objects.add(retrieve(Tlv.readTag(tags), ef, fcp));
            }
            return Octets.join(objects);
        });
    }

    private Octets retrieve(int tag, Ef<?> ef, Fcp.OfEf fcp) {
        return guarded(
                transport.sendUntilComplete(
                        Instruction.RETRIEVE_DATA.with(0, FIRST_BLOCK, Tlv.encodeTag(tag)),
                        Instruction.RETRIEVE_DATA.asking(0, 0, 0)),
                ef,
                fcp,
                AccessRule.READ);
    }

    /** Overwrites a transparent file from {@code offset} on. */
    void update(Ef<?> ef, int offset, Octets content) {
        Fcp.OfEf fcp = select(ef)
                .orElseThrow(() ->
                        new Abort(Outcome.Reason.CARD_REFUSED, ef + " is missing on this card (" + ef.clause() + ")"));
        if (offset + content.length() > fcp.size()) {
            throw new Abort(
                    Outcome.Reason.CARD_REFUSED,
                    ef + " has " + fcp.size() + " bytes on this card, but " + (offset + content.length())
                            + " are needed; a shorter BSF name needs fewer");
        }
        for (int done = 0; done < content.length(); done += CommandApdu.MAX_DATA) {
            Octets block = content.slice(done, Math.min(content.length(), done + CommandApdu.MAX_DATA));
            guarded(
                    transport.send(Instruction.UPDATE_BINARY.with((offset + done) >> 8, (offset + done) & 0xFF, block)),
                    ef,
                    fcp,
                    AccessRule.UPDATE);
        }
    }

    /** A file's access rule in whichever form the card states it. This may select EF_ARR. */
    public Optional<AccessRule> rule(Fcp fcp) {
        return fcp.security()
                .flatMap(attributes -> attributes.resolve(securityEnvironment, reference -> {
                    Ef<AccessRule> arr = IsimFiles.ARR.at(reference.arrFid(), IsimFiles.ARR.clause());
                    return select(arr)
                            .map(found -> readRecord(reference.record(), found))
                            .filter(response -> response.status().isSuccess())
                            .flatMap(response -> Abort.reading("the card", () -> arr.decode(response.data())));
                }));
    }

    private Octets guarded(ResponseApdu response, Ef<?> ef, Fcp.OfEf fcp, int mode) {
        if (response.status().isSuccess()) {
            return response.data();
        }
        String operation = (mode == AccessRule.READ ? "reading " : "updating ") + ef;
        Optional<AccessRule> rule = response.status().equals(StatusWord.ACCESS_DENIED) ? rule(fcp) : Optional.empty();
        throw Abort.cardRefused(
                operation
                        + rule.map(known -> ", whose condition is " + known.condition(mode) + ",")
                                .orElse(""),
                response.status());
    }
}
