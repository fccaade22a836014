package org.gbalab.ue.internal.card;

import static java.util.stream.Collectors.joining;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.gbalab.protocol.BadInputException;
import org.gbalab.protocol.LabException;
import org.gbalab.protocol.Octets;
import org.gbalab.protocol.aka.Autn;
import org.gbalab.protocol.aka.Ck;
import org.gbalab.protocol.aka.Ik;
import org.gbalab.protocol.aka.Rand;
import org.gbalab.protocol.aka.Res;
import org.gbalab.protocol.gba.Btid;
import org.gbalab.protocol.gba.CounterLimit;
import org.gbalab.protocol.gba.Iccid;
import org.gbalab.protocol.gba.KsLocal;
import org.gbalab.protocol.gba.LocalKeyId;
import org.gbalab.protocol.gba.NafId;
import org.gbalab.protocol.gba.NafKey;
import org.gbalab.protocol.internal.aka.Verdict;
import org.gbalab.protocol.internal.apdu.Authenticate;
import org.gbalab.protocol.internal.apdu.CardLink;
import org.gbalab.protocol.internal.apdu.CommandApdu;
import org.gbalab.protocol.internal.apdu.Instruction;
import org.gbalab.protocol.internal.apdu.LocalKeyAnswer;
import org.gbalab.protocol.internal.apdu.LocalKeyCommand;
import org.gbalab.protocol.internal.apdu.ResponseApdu;
import org.gbalab.protocol.internal.apdu.StatusWord;
import org.gbalab.protocol.internal.digest.DigestTerms;
import org.gbalab.protocol.internal.files.Application;
import org.gbalab.protocol.internal.files.BootstrappingParameters;
import org.gbalab.protocol.internal.files.DirEntry;
import org.gbalab.protocol.internal.files.Ef;
import org.gbalab.protocol.internal.files.Fcp;
import org.gbalab.protocol.internal.files.MasterFiles;
import org.gbalab.protocol.internal.xml.BootstrappingInfo;
import org.gbalab.ue.Outcome;

/** A session with a card's ISIM or USIM, and the procedures of TS 31.103 5 that GBA needs. */
public record CardSession(Transport transport, CardFiles files, CardIdentity identity) {
    private static final int INITIALISED = 0x01;
    private static final int TERMINATING = 0x02;
    private static final int NO_DATA = 0x0C;

    /** Powers the card up and initialises the first of {@code wanted} that it has (5.1.1). */
    public static CardSession start(CardLink link, List<Application> wanted, PinPad pinPad, boolean on3gppAccess) {
        link.reset();
        Transport transport = new Transport(link);
        CardFiles files = new CardFiles(transport);
        files.selectMf();
        Iccid iccid = files.require(MasterFiles.ICCID);
        List<DirEntry> entries = files.readAll(MasterFiles.DIR);
        files.read(MasterFiles.PL);
        Octets aid = wanted.stream()
                .flatMap(kind ->
                        entries.stream().map(DirEntry::aid).filter(listed -> listed.startsWith(kind.aidPrefix())))
                .findFirst()
                .orElseThrow(() -> new Abort(
                        Outcome.Reason.CARD_REFUSED,
                        "the card's EF_DIR lists no "
                                + wanted.stream().map(Application::name).collect(joining(" or "))));

        pinPad.satisfy(transport, files.selectApplication(aid).pins());
        CardIdentity identity = aid.startsWith(Application.ISIM.aidPrefix())
                ? CardIdentity.ofIsim(files, aid, iccid, on3gppAccess)
                : CardIdentity.ofUsim(files, aid, iccid);
        transport.require(Instruction.STATUS.asking(INITIALISED, NO_DATA, 0), Instruction.STATUS);
        return new CardSession(transport, files, identity);
    }

    /** Announces the end of the session (5.1.2). */
    public void terminate() {
        transport.send(Instruction.STATUS.asking(TERMINATING, NO_DATA, 0));
    }

    /** Whether the card still answers, and is still in our application (5.1.4). */
    public boolean isPresent() {
        try {
            return Fcp.parse(transport.require(Instruction.STATUS.asking(0, 0, 0), Instruction.STATUS))
                            instanceof Fcp.OfDf directory
                    && directory.aid().equals(identity.aid());
        } catch (LabException | BadInputException e) {
            return false;
        }
    }

    /** The IMS AKA context (5.2.1), which GBA_ME uses too. */
    public Verdict authenticate(Rand rand, Autn autn) {
        return challenge(
                Authenticate.aka(rand, autn),
                3,
                values -> new Verdict.Accepted(new Res(values.get(0)), new Ck(values.get(1)), new Ik(values.get(2))));
    }

    /** The GBA context's bootstrapping mode (5.2.8). */
    public Verdict bootstrap(Rand rand, Autn autn) {
        return challenge(
                Authenticate.bootstrapping(rand, autn), 1, values -> new Verdict.Bootstrapped(new Res(values.get(0))));
    }

    private Verdict challenge(CommandApdu command, int count, Function<List<Octets>, Verdict> accepted) {
        ResponseApdu response = transport.send(command);
        if (response.status().equals(StatusWord.WRONG_MAC)) {
            return new Verdict.WrongMac();
        }
        Octets data = successful(response, "the challenge");
        return Abort.reading(
                "the card",
                () -> Authenticate.syncFailure(data)
                        .<Verdict>map(Verdict.OutOfSync::new)
                        .orElseGet(() -> accepted.apply(Authenticate.success(data, count))));
    }

    /** Completes EF_GBABP after a run under GBA_U (5.2.8). */
    public void storeBootstrapping(Rand rand, BootstrappingInfo info) {
        Ef<BootstrappingParameters> gbabp = identity.application().gbabp();
        Octets content = gbabp.coding()
                .encode(new BootstrappingParameters(rand, info.btid().text(), info.lifetime()));
        files.update(gbabp, BootstrappingParameters.ME_OFFSET, content.slice(BootstrappingParameters.ME_OFFSET));
    }

    /** What EF_GBABP says of the card's Ks. Empty if that is nothing, or is something that another ME left half written. */
    public Optional<BootstrappingInfo> storedBootstrapping() {
        try {
            Ef<BootstrappingParameters> gbabp = identity.application().gbabp();
            return files.select(gbabp)
                    .flatMap(fcp -> gbabp.decode(files.content(gbabp, fcp).get(0)))
                    .filter(stored -> !isOfAnotherRun(stored))
                    .map(stored -> new BootstrappingInfo(new Btid(stored.btid()), stored.lifetime()));
        } catch (BadInputException e) {
            return Optional.empty();
        }
    }

    /** The card replaces RAND alone (7.1.1.2), so a run that broke off leaves the B-TID, which starts with its own RAND, of the run before. */
    private static boolean isOfAnotherRun(BootstrappingParameters stored) {
        return stored.btid().matches("[A-Za-z0-9+/]{22}==@.*")
                && !stored.btid().startsWith(stored.rand().octets().toBase64());
    }

    /** Ks_ext_NAF, or nothing if the card has no Ks (5.2.9). */
    public Optional<NafKey> deriveNafKey(NafId nafId) {
        ResponseApdu response = transport.send(Authenticate.nafDerivation(
                nafId, Optional.of(identity.impi()).filter(impi -> identity.application() == Application.USIM)));
        if (response.status().equals(StatusWord.CONDITIONS_NOT_MET)) {
            return Optional.empty();
        }
        Octets data = successful(response, "NAF derivation");
        return Optional.of(Abort.reading(
                "the card", () -> new NafKey(Authenticate.success(data, 1).get(0))));
    }

    /** An MD5-sess request digest (RFC 2617 3.2.2), finished from the session key of the HTTP Digest context (5.2.10). */
    public String httpDigest(DigestTerms terms, String method, Octets body) {
        CommandApdu command = Instruction.AUTHENTICATE.with(
                0,
                Authenticate.HTTP_DIGEST,
                Authenticate.lengthValues(
                        Octets.utf8(terms.realm()), Octets.utf8(terms.nonce()), Octets.utf8(terms.cnonce())));
        Octets data = transport.require(command, "the HTTP Digest context");
        return terms.responseFrom(
                Abort.reading(
                        "the card", () -> Authenticate.success(data, 2).get(1).toText()),
                method,
                body);
    }

    /** TS 33.110 B.2. */
    public boolean hasLocalKey(LocalKeyId id) {
        ResponseApdu response =
                transport.sendChained(LocalKeyCommand.CONTEXT, new LocalKeyCommand.Check(Optional.of(id)).encode());
        if (response.status().equals(StatusWord.DATA_NOT_FOUND)) {
            return false;
        }
        localKeyAnswer(response, "the availability check");
        return true;
    }

    /** Has the card derive a Ks_local, and checks its proof that it got {@code key} (TS 33.110 4.5.2 steps 11 to 13). */
    public void deriveLocalKey(LocalKeyId id, CounterLimit limit, KsLocal key) {
        ResponseApdu response = transport.sendChained(
                LocalKeyCommand.CONTEXT,
                new LocalKeyCommand.Derive(id, limit, key.requestMac(identity.iccid(), id, limit)).encode());
        if (response.status().equals(StatusWord.CONDITIONS_NOT_MET)) {
            throw new Abort(
                    Outcome.Reason.CARD_REFUSED,
                    "the card's policy does not allow a Ks_local for this terminal or these applications (6985)");
        }
        if (response.status().equals(StatusWord.WRONG_MAC)) {
            throw new Abort(
                    Outcome.Reason.WRONG_MAC,
                    "card and Key Center derived different Ks_local (9862); check that both use the NAF_ID "
                            + id.nafId() + ", which key-center.ua-protocol ends, and the ICCID as EF_ICCID stores it");
        }
        if (!localKeyAnswer(response, "the derivation of Ks_local").mac().equals(Optional.of(key.responseMac()))) {
            throw new Abort(
                    Outcome.Reason.BAD_ANSWER, "the card's response MAC is wrong, so it does not hold this Ks_local");
        }
    }

    private static LocalKeyAnswer localKeyAnswer(ResponseApdu response, String what) {
        Octets data = successful(response, what);
        return Abort.reading("the card", () -> LocalKeyAnswer.parse(data));
    }

    private static Octets successful(ResponseApdu response, String what) {
        if (!response.status().isSuccess()) {
            throw Abort.cardRefused(what, response.status());
        }
        return response.data();
    }
}
