package org.gbalab.cli.internal;

import org.gbalab.lab.internal.LabSubscribers;
import org.gbalab.protocol.gba.GbaMode;
import org.gbalab.protocol.internal.Fields;
import org.gbalab.protocol.internal.subscriber.Attribute;
import org.gbalab.protocol.internal.subscriber.Attributes;
import org.gbalab.protocol.internal.subscriber.SubscriberData;
import org.gbalab.uicc.internal.CardProfile;
import picocli.CommandLine.Command;
import picocli.CommandLine.IModelTransformer;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;

/** Each attribute of a subscriber brings its own option. */
@Command(
        name = "add",
        modelTransformer = SubscriberAdd.AttributeOptions.class,
        description = "Provision the AuC, and personalise a simulated card.",
        footer =
                "%nExample: gbalab subscriber add --imsi 001010000000001 --gba u \\%n  --k 465b5ce8b199b49faa5f0a2ee238a6bc --opc cd63cb71954a9f4e48a5994e37a02baf")
final class SubscriberAdd extends LabCommand {
    @Option(names = "--count", paramLabel = "N", description = "Add N consecutive IMSIs with the same keys.")
    String count = "";

    @Option(
            names = "--profile",
            paramLabel = "NAME|FILE",
            description = "The card: latest (default), rel5, rel6, rel8, usim-only, sysmo-sja5, or a file.")
    String profile = CardProfile.DEFAULT;

    @Override
    public Integer call() {
        Fields request = givenOptions().plus(SubscriberCommands.profile(profile).toMap());
        SubscriberData added =
                LabSubscribers.using(main().folder(), settings(), administration -> administration.add(request));
        int number = request.integer("count", 1, Integer.MAX_VALUE).orElse(1);
        out().line("Added " + added.get(Attributes.IMPI)
                + (number > 1 ? " and the " + (number - 1) + " after it." : "."));
        warnIfTheCardLacksGbaU(added, request);
        out().document(SubscriberCommands.json(added, false).put("count", number));
        return Main.DONE;
    }

    private void warnIfTheCardLacksGbaU(SubscriberData added, Fields request) {
        if (added.get(Attributes.GBA) == GbaMode.U && !CardProfile.of(request).offersGbaU()) {
            Output.error(
                    "warning: the subscriber is provisioned for GBA_U, but a card of the profile " + profile
                            + " does not offer GBA_U, and refuses the BSF's challenges until its GBA service is switched on; use --gba me for the card as it is");
        }
    }

    static OptionSpec.Builder optionSpec(Attribute.Option option) {
        return OptionSpec.builder(option.names().toArray(String[]::new))
                .type(String.class)
                .paramLabel(option.label())
                .description(option.help());
    }

    static final class AttributeOptions implements IModelTransformer {
        @Override
        public CommandSpec transform(CommandSpec command) {
            Attributes.all().stream()
                    .flatMap(attribute -> attribute.option().stream())
                    .forEach(option -> command.addOption(
                            optionSpec(option).required(option.required()).build()));
            return command;
        }
    }
}
