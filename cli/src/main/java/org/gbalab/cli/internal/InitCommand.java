package org.gbalab.cli.internal;

import com.fasterxml.jackson.databind.node.TextNode;
import java.nio.file.Path;
import java.util.List;
import org.gbalab.lab.internal.LabFolder;
import org.gbalab.lab.internal.LabInit;
import org.gbalab.lab.internal.LabSplit;
import org.gbalab.store.internal.Json;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
        name = "init",
        description = "Make the lab folder: settings, certificates, an example and two demo subscribers.",
        footer = "%nExample: gbalab init --dir my-lab")
final class InitCommand extends LabCommand {
    @Option(
            names = "--split",
            paramLabel = "PARTS",
            description =
                    "Deal the lab out into a folder for each node under PARTS, with only the secrets that it needs.")
    @Nullable
    Path parts;

    @Override
    public Integer call() {
        LabFolder folder = main().folder();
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
                                : folder.path() + " is already a lab folder. What was there has been kept.");
        out().document(Json.object()
                .put("ok", true)
                .put("dir", folder.path().toAbsolutePath().toString())
                .put("created", fresh));
        return Main.DONE;
    }
}
