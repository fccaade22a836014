package org.gbalab.cli.internal;

import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.gbalab.auc.internal.Auc;
import org.gbalab.bsf.internal.Bsf;
import org.gbalab.ims.internal.Registrar;
import org.gbalab.lab.internal.LabInit;
import org.gbalab.lab.internal.LabRuntime;
import org.gbalab.nafkc.internal.keycenter.KeyCenter;
import org.gbalab.protocol.gba.ApplicationPair;
import org.gbalab.protocol.gba.GbaMode;
import org.gbalab.protocol.gba.Impi;
import org.gbalab.protocol.gba.Imsi;
import org.gbalab.protocol.internal.subscriber.Attributes;
import org.gbalab.ue.LocalKey;
import org.gbalab.ue.internal.Me;
import org.gbalab.ue.internal.card.PinPad;
import picocli.CommandLine.Command;

@Command(
        name = "demo",
        description =
                "Take one subscriber from power-on, through IMS registration, to a confirmed Ks_local, in a throw-away lab.",
        footer = "%nExample: gbalab demo --set ue.key-center.credentials=psk")
final class DemoCommand extends FlowCommand {
    private static final String CAST = """
            A phone is about to register with the IMS. Then its card and its terminal will agree on a key,
            Ks_local, that never passes between them.

              UICC  the card, which shares a secret K with the AuC
              ME    the phone, which is also the terminal
              IMS   the registrar, which plays the CSCFs
              KC    the NAF Key Center, which gives the terminal its copy of Ks_local
              BSF   the bootstrapping server, which turns one authentication into keys for services
              AuC   the operator's authentication centre""";

    @Override
    public Integer call() {
        // The TMPI is a detour that a first look does not need.
        Map<String, String> settings = new LinkedHashMap<>(Map.of("ue.tmpi", "false"));
        settings.putAll(main().overrides());
        try (LabRuntime lab = closedAtExit(LabRuntime.throwAway(settings, Set.of()));
                Recording unused = record(lab)) {
            lab.network().start(Set.of(Auc.TYPE, Bsf.TYPE, KeyCenter.TYPE, Registrar.TYPE));
            Imsi imsi = LabInit.demoSubscriber(lab.context().settings().plmn(), GbaMode.U);
            Impi impi = lab.administer(administration -> administration.add(LabInit.randomSubscriber(
                            imsi, GbaMode.U, lab.context().runtime().randomness())))
                    .get(Attributes.IMPI);
            out().line(CAST);
            Me me = lab.ue(imsi, PinPad.empty());
            Optional<LocalKey> key = run(
                    lab,
                    me,
                    () -> me.register(Duration.ofHours(1))
                            .flatMap(registered -> me.establishLocalKey(ApplicationPair.PLATFORM)),
                    out()::line);
            key.ifPresent(agreed -> {
                out().line("Ks_local is confirmed: card and terminal hold the same key until " + agreed.expires()
                        + ".");
                out().line("Add --show-keys to see the keys, or --verbose to see every byte.");
                out().document(describe(agreed).put("impi", impi.text()));
            });
            return key.isPresent() ? Main.DONE : Main.FAILED;
        }
    }
}
