package org.gbalab.cli.internal;

import org.gbalab.lab.internal.LabFolder;
import org.gbalab.lab.internal.LabInit;
import org.gbalab.store.internal.Json;
import picocli.CommandLine.Command;

@Command(
        name = "init",
        description = "Make the lab folder: settings, certificates, an example and two demo subscribers.",
        footer = "%nExample: gbalab init --dir my-lab")
final class InitCommand extends LabCommand {
    @Override
    public Integer call() {
        LabFolder folder = main().folder();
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
