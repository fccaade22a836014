package org.gbalab.cli.internal;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.TextNode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.gbalab.lab.internal.LabFolder;
import org.gbalab.lab.internal.LabInit;
import org.gbalab.lab.internal.LabSplit;
import org.gbalab.lab.internal.Nodes;
import org.gbalab.net.internal.tls.Pki;
import org.gbalab.protocol.BadInputException;
import org.gbalab.protocol.internal.subscriber.Plmn;
import org.gbalab.store.internal.Json;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
        name = "init",
        description = "Make the lab folder: settings, certificates, an example and two demo subscribers.",
        footer = "%nExample: gbalab init --dir my-lab --plmn 999-70")
final class InitCommand extends LabCommand {
    @Option(
            names = "--split",
            paramLabel = "PARTS",
            description =
                    "Deal the lab out into a folder for each node under PARTS, with only the secrets that it needs.")
    @Nullable
    Path parts;

    @Option(
            names = "--plmn",
            paramLabel = "MCC-MNC",
            description = "The home network, such as 999-70 (default: 001-01). It is saved in lab.conf.")
    @Nullable
    String plmn;

    @Override
    public Integer call() {
        LabFolder folder = main().folder();
        if (plmn != null) {
            setPlmn(BadInputException.within("--plmn", () -> Plmn.parse(requireNonNull(plmn))));
        }
        if (Files.exists(folder.path().resolve(Pki.CA_FILE))) {
            out().lines(LabInit.renewCertificates(folder, settings(), Nodes.all()));
        }
        if (parts != null) {
            List<String> names = LabSplit.run(folder, settings(), parts);
            out().line("The folders " + String.join(", ", names) + " are in " + parts + ".");
            out().document(Json.object()
                    .put("ok", true)
                    .put("dir", folder.path().toAbsolutePath().toString())
                    .set("parts", Json.array(names, TextNode::new)));
            return Main.DONE;
        }
        boolean fresh = LabInit.run(folder, settings());
        out().line(
                        fresh
                                ? "Made the lab folder " + folder.path()
                                        + ". Start its nodes with \"gbalab up\", and see its subscribers with \"gbalab subscriber list\"."
                                : folder.path() + " is already a lab folder. "
                                        + (plmn == null
                                                ? "What was there has been kept."
                                                : "Its network is " + settings().plmn()
                                                        + ", and its subscribers have been kept."));
        out().document(Json.object()
                .put("ok", true)
                .put("dir", folder.path().toAbsolutePath().toString())
                .put("created", fresh));
        return Main.DONE;
    }

    private void setPlmn(Plmn home) {
        if (main().overrides().containsKey("plmn") && !settings().plmn().equals(home)) {
            throw new BadInputException("--plmn says " + home + ", but GBALAB_PLMN or --set says "
                    + settings().plmn() + "; leave one out");
        }
        LabInit.setPlmn(main().folder(), home);
    }
}
