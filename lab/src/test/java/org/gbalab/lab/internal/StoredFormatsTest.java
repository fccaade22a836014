package org.gbalab.lab.internal;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.gbalab.protocol.Octets.hex;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.gbalab.actors.internal.Settings;
import org.gbalab.lab.internal.admin.OperatorKeys;
import org.gbalab.protocol.aka.Op;
import org.gbalab.protocol.gba.GbaMode;
import org.gbalab.protocol.gba.Imsi;
import org.gbalab.protocol.gba.KsLocal;
import org.gbalab.protocol.gba.TerminalId;
import org.gbalab.protocol.internal.apdu.CardLink;
import org.gbalab.protocol.internal.apdu.Pin;
import org.gbalab.ue.LocalKey;
import org.gbalab.ue.Ue;
import org.gbalab.ue.internal.card.PinPad;
import org.gbalab.uicc.internal.memory.GbaKeys;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Stores as released versions wrote them. The files must never be made again: a later format has to open these. */
class StoredFormatsTest {
    private static final Imsi USED = new Imsi("001010000000001");
    private static final Imsi UNUSED = new Imsi("001010000000002");

    @Test
    void format1OpensWhole(@TempDir Path path) throws IOException {
        for (String store : List.of("auc.db", "cards.db", "terminal.db", "operator-keys.db")) {
            try (InputStream in = requireNonNull(getClass().getResourceAsStream("/format-1/" + store))) {
                Files.copy(in, path.resolve(store));
            }
        }
        LabFolder folder = new LabFolder(path);
        Settings settings = LabSettings.read(folder, Map.of(), true);
        LabInit.run(folder, settings);
        KsLocal agreed = new KsLocal(hex("a46c5013ebbbf16e652c581ff0c675cfbda69f4b77b4365a7dbb3f60d93c7076"));

        try (LabRuntime lab = LabRuntime.open(folder, settings)) {
            assertThat(lab.administer(administration -> administration.show(USED, true))
                            .toMap())
                    .containsAllEntriesOf(Map.of(
                            "opc",
                            "cd63cb71954a9f4e48a5994e37a02baf",
                            "sqn",
                            "000000002020",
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

            lab.network().start(NodeName.network());
            assertThat(lab.ue(USED, new PinPad(Optional.of(Pin.ofDigits("4711")), false))
                            .bootstrap()
                            .orElseThrow()
                            .resynchronisations())
                    .isZero();
            assertThat(lab.withUe(UNUSED, Ue::bootstrap).orElseThrow().mode()).isEqualTo(GbaMode.ME);
        }
    }
}
