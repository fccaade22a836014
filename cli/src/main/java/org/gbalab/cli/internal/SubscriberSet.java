package org.gbalab.cli.internal;

import java.util.List;
import java.util.Set;
import org.gbalab.lab.internal.LabSubscribers;
import org.gbalab.protocol.gba.Imsi;
import org.gbalab.protocol.internal.Fields;
import org.gbalab.protocol.internal.subscriber.Attributes;
import org.gbalab.protocol.internal.subscriber.SubscriberData;
import org.gbalab.subscribers.internal.SubscriberChange;
import picocli.CommandLine.Command;
import picocli.CommandLine.IModelTransformer;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;

@Command(
        name = "set",
        modelTransformer = SubscriberSet.AttributeOptions.class,
        description =
                "Change what is named in a subscriber, and keep the rest and the simulated card. A default named below applies only to subscriber add.",
        footer = "%nExample: gbalab subscriber set 001019990000001 --amf 9001 --key-lifetime 10m")
final class SubscriberSet extends LabCommand {
    @Mixin
    final SubscriberChoice subscriber = new SubscriberChoice();

    @Option(
            names = "--update-card",
            description =
                    "Give the simulated card the AuC's keys, identities and kind of GBA. It keeps its PINs and its profile.")
    boolean updateCard;

    @Override
    public Integer call() {
        Imsi imsi = subscriber.imsi();
        Fields fields = givenOptions().without(Set.of(Attributes.IMSI.name()));
        List<String> leftOnCard = SubscriberChange.parse(fields).leftOnCard();
        SubscriberData changed = LabSubscribers.using(
                main().folder().requireExisting(), settings(), administration -> administration.change(imsi, fields));
        out().line("Changed " + changed.get(Attributes.IMPI) + ".");
        if (!leftOnCard.isEmpty()) {
            Output.error("warning: the simulated card keeps its own " + String.join(", ", leftOnCard)
                    + ", as a real one would; --update-card gives it the AuC's");
        }
        out().document(SubscriberCommands.json(changed, false));
        return Main.DONE;
    }

    static final class AttributeOptions implements IModelTransformer {
        @Override
        public CommandSpec transform(CommandSpec command) {
            Attributes.all().stream()
                    .filter(attribute -> !attribute.equals(Attributes.IMSI))
                    .flatMap(attribute -> attribute.option().stream())
                    .forEach(option ->
                            command.addOption(SubscriberAdd.optionSpec(option).build()));
            return command;
        }
    }
}
