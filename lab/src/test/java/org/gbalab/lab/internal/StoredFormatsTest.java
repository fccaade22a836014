package org.gbalab.lab.internal;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;
import static org.gbalab.protocol.Octets.hex;

import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.gbalab.actors.internal.Futures;
import org.gbalab.actors.internal.Settings;
import org.gbalab.auc.internal.Auc;
import org.gbalab.net.internal.diameter.DiameterClient;
import org.gbalab.net.internal.diameter.DiameterNode;
import org.gbalab.protocol.aka.Op;
import org.gbalab.protocol.gba.GbaMode;
import org.gbalab.protocol.gba.Imsi;
import org.gbalab.protocol.gba.KsLocal;
import org.gbalab.protocol.gba.NafId;
import org.gbalab.protocol.gba.TerminalId;
import org.gbalab.protocol.gba.UaProtocol;
import org.gbalab.protocol.internal.apdu.CardLink;
import org.gbalab.protocol.internal.apdu.Pin;
import org.gbalab.protocol.internal.diameter.Answer;
import org.gbalab.protocol.internal.diameter.Avps;
import org.gbalab.protocol.internal.diameter.Command;
import org.gbalab.protocol.internal.diameter.Dictionary;
import org.gbalab.protocol.internal.diameter.RegistrationTermination;
import org.gbalab.protocol.internal.http.BarringPassword;
import org.gbalab.protocol.internal.subscriber.SubscriberData;
import org.gbalab.subscribers.internal.OperatorKeys;
import org.gbalab.trace.internal.Link;
import org.gbalab.trace.internal.Party;
import org.gbalab.trace.internal.ReferencePoint;
import org.gbalab.ue.LocalKey;
import org.gbalab.ue.Ue;
import org.gbalab.ue.internal.Me;
import org.gbalab.ue.internal.TerminalMemory;
import org.gbalab.ue.internal.card.CardSession;
import org.gbalab.ue.internal.card.PinPad;
import org.gbalab.ue.internal.ut.CallSetting;
import org.gbalab.ue.internal.ut.Change;
import org.gbalab.uicc.internal.memory.GbaKeys;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Stores as released versions wrote them. The files must never be made again: a later format has to open these. */
class StoredFormatsTest {
    private static final Imsi USED = new Imsi("001010000000001");
    private static final Imsi UNUSED = new Imsi("001010000000002");

    /** Each folder holds the stores that its format changed. */
    @ParameterizedTest
    @CsvSource({"1, 000000002020", "2, 000000004040"})
    void eachFormatOpensWhole(int format, String sqn, @TempDir Path path) throws IOException, URISyntaxException {
        for (int version = 1; version <= format; version++) {
            copy("format-" + version, path);
        }
        LabFolder folder = new LabFolder(path);
        Settings settings = LabSettings.read(folder, Map.of(), true);
        LabInit.run(folder, settings);
        KsLocal agreed = new KsLocal(hex("a46c5013ebbbf16e652c581ff0c675cfbda69f4b77b4365a7dbb3f60d93c7076"));

        try (LabRuntime lab = LabRuntime.open(folder, settings)) {
            assertThat(lab.administer(administration -> administration.show(USED, true))
                            .toTextWithSecrets())
                    .containsAllEntriesOf(Map.of(
                            "opc",
                            "cd63cb71954a9f4e48a5994e37a02baf",
                            "sqn",
                            sqn,
                            "gba",
                            "u",
                            "impus",
                            "sip:alice@lab.test"));
            assertThat(OperatorKeys.read(folder)).containsExactly(new Op(hex("cdc202d5123e20f62b6d676ac72cb318")));
            assertThat(lab.terminals().localKeys(TerminalId.ofImei(LabRuntime.imeiFor(USED))))
                    .map(LocalKey::key)
                    .containsExactly(agreed);
            assertThat(lab.cards().find(USED).orElseThrow().keys().values())
                    .flatMap(GbaKeys::localKeys)
                    .map(GbaKeys.LocalSlot::key)
                    .containsExactly(agreed);
            try (CardLink card = lab.insertCard(USED)) {
                assertThat(card.transmit(hex("0020000100")))
                        .as("one PIN try was spent")
                        .isEqualTo(hex("63c2"));
            }

            lab.network().start(Nodes.network());
            assertThat(lab.ue(USED, new PinPad(Optional.of(Pin.ofDigits("4711")), false))
                            .bootstrap()
                            .orElseThrow()
                            .resynchronisations())
                    .isZero();
            assertThat(lab.withUe(UNUSED, Ue::bootstrap).orElseThrow().mode()).isEqualTo(GbaMode.ME);
        }
    }

    /** Format 2 knew neither whose a public identity is, nor which peer a registration came from. */
    @Test
    void aRegistrationOfFormat2IsFoundAndEnded(@TempDir Path path) throws IOException, URISyntaxException {
        copy("format-2", path);

        assertThat(rtrsAfterRemoval(path)).containsExactly("sip:alice@lab.test");
    }

    /** It also holds the removal of a second subscriber, of which the registrar has yet to hear. */
    @Test
    void theAucsThirdFormatOpensWhole(@TempDir Path path) throws IOException, URISyntaxException {
        copy("format-3", path);

        assertThat(rtrsAfterRemoval(path)).containsExactlyInAnyOrder("sip:alice@lab.test", "sip:bob@lab.test");
    }

    /** It holds what format 3 did, and an import of higher SQNs whose process was killed just after it was published. */
    @Test
    void theAucsFourthFormatOpensWhole(@TempDir Path path) throws IOException, URISyntaxException {
        copy("format-4", path);

        assertThat(rtrsAfterRemoval(path)).containsExactlyInAnyOrder("sip:alice@lab.test", "sip:bob@lab.test");
        LabFolder folder = new LabFolder(path);
        List<SubscriberData> imported = LabSubscribers.using(
                folder, LabSettings.read(folder, Map.of(), true), lab -> lab.list("001010000000099", 102, false));
        assertThat(imported)
                .map(subscriber -> subscriber.toText().get("sqn"))
                .filteredOn("000000001000"::equals)
                .hasSize(101);
    }

    /** Checks that a call finds the subscriber's S-CSCF, and then removes the subscriber. */
    private static List<String> rtrsAfterRemoval(Path path) {
        LabFolder folder = new LabFolder(path);
        Settings settings = LabSettings.read(folder, Map.of(), true);
        LabInit.run(folder, settings);
        List<String> ended = new CopyOnWriteArrayList<>();
        try (LabRuntime lab = LabRuntime.open(folder, settings);
                DiameterClient scscf = new DiameterNode(lab.context(), "ims", "scscf.lab.test")
                        .client(
                                settings.section("ims.hss"),
                                "zh",
                                Command.CX_LOCATION_INFO.application(),
                                new Link(Party.IMS, Party.AUC, ReferencePoint.CX))) {
            lab.network().start(List.of(Auc.TYPE));
            scscf.serve(Command.CX_REGISTRATION_TERMINATION, (origin, request) -> {
                ended.addAll(RegistrationTermination.of(request).impus());
                return completedFuture(Answer.success(Avps.NONE));
            });
            Answer location = Futures.await(
                    scscf.ask(Command.CX_LOCATION_INFO, Avps.of(Dictionary.PUBLIC_IDENTITY.of("sip:alice@lab.test"))));
            assertThat(location.avps().find(Dictionary.SERVER_NAME)).contains("sip:scscf.lab.test");
            lab.administer(administration -> administration.remove(USED));
        }
        return ended;
    }

    /** A card with 64 bytes in EF_GBABP, and the terminal that keeps the rest of its run. */
    @Test
    void theTerminalsSecondFormatOpensWhole(@TempDir Path path) throws IOException, URISyntaxException {
        copy("terminal-format-2", path);
        LabFolder folder = new LabFolder(path);
        try (LabRuntime lab = LabRuntime.open(folder, LabSettings.read(folder, Map.of(), true));
                CardLink card = lab.insertCard(USED)) {
            CardSession session = lab.meModel().startSession(card, PinPad.empty());
            TerminalMemory.Shelf shelf =
                    lab.terminals().shelf(TerminalId.ofImei(LabRuntime.imeiFor(USED)), session.identity());
            TerminalMemory.KeptRun run = shelf.run().orElseThrow();
            NafId naf = NafId.of("naf.lab.test", UaProtocol.HTTP_DIGEST);

            assertThat(run.info().btid().text()).startsWith("1esi1Z4ltuzecv/LNMWGeA==@");
            assertThat(run.info().lifetime()).isEqualTo("2026-12-21T11:00:24Z");
            assertThat(session.gbaFiles().bootstrapping().orElseThrow().rand()).isEqualTo(run.rand());
            assertThat(session.deriveNafKey(naf, run.info().btid()))
                    .contains(shelf.nafKey(naf).orElseThrow().key());
        }
    }

    @Test
    void theFirstFormatOfCallSettingsOpensWhole(@TempDir Path path) throws IOException, URISyntaxException {
        copy("xcap-format-1", path);
        LabFolder folder = new LabFolder(path);
        Settings settings = LabSettings.read(folder, Map.of(), true);
        LabInit.run(folder, settings);
        try (LabRuntime lab = LabRuntime.open(folder, settings)) {
            lab.network().start(Nodes.network());
            lab.administer(administration -> administration.add(TestLab.subscriber(Map.of())));
            Me me = lab.ue(USED, TestLab.NO_PIN);
            List<Change> barring = List.of(Change.parse("bar-outgoing=on"));

            assertThat(TestLab.failureOf(
                            CallSettingsTest.phone(me, Optional.empty()).apply(barring)))
                    .contains("password-required");
            assertThat(CallSettingsTest.phone(me, Optional.of(new BarringPassword("4711")))
                            .apply(barring)
                            .orElseThrow()
                            .state(CallSetting.FORWARD_BUSY))
                    .hasToString("on (tel:+15550199)");
        }
    }

    private void copy(String fixture, Path folder) throws IOException, URISyntaxException {
        try (Stream<Path> stores = Files.list(
                Path.of(requireNonNull(getClass().getResource("/" + fixture)).toURI()))) {
            for (Path store : stores.toList()) {
                Files.copy(store, folder.resolve(store.getFileName()), StandardCopyOption.REPLACE_EXISTING);
            }
        }
    }
}
