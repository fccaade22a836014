package org.gbalab.cli.internal;

import org.gbalab.protocol.Octets;
import org.gbalab.store.internal.Json;
import picocli.AutoComplete;
import picocli.CommandLine;
import picocli.CommandLine.Command;

@Command(
        name = "completion",
        description = "Print the completion script for bash and zsh.",
        footer = "%nExample: source <(gbalab completion)")
final class CompletionCommand extends LabCommand {
    @Override
    public Integer call() {
        String script = AutoComplete.bash("gbalab", new CommandLine(new Main()));
        out().document(Json.object().put("script", script));
        if (!out().json()) {
            Output.raw(Octets.utf8(script));
        }
        return Main.DONE;
    }
}
