package org.gbalab.bsf.internal;

import java.util.concurrent.CompletionStage;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.gbalab.actors.internal.Futures;
import org.gbalab.actors.internal.Settings;
import org.gbalab.net.internal.context.NodeContext;
import org.gbalab.net.internal.diameter.DiameterClient;
import org.gbalab.net.internal.diameter.DiameterNode;
import org.gbalab.protocol.internal.diameter.Answer;
import org.gbalab.protocol.internal.diameter.Avps;
import org.gbalab.protocol.internal.diameter.Command;
import org.gbalab.protocol.internal.diameter.Result;
import org.gbalab.protocol.internal.diameter.VectorAnswer;
import org.gbalab.protocol.internal.diameter.VectorRequest;
import org.gbalab.protocol.internal.sip.Address;
import org.gbalab.trace.internal.Link;
import org.gbalab.trace.internal.Party;
import org.gbalab.trace.internal.ReferencePoint;

/** Asks the HSS for vectors, over Zh or Cx. */
public record Hss(DiameterClient client, Function<VectorRequest, CompletionStage<Answer>> source) {
    enum Protocol {
        ZH(Command.ZH_MULTIMEDIA_AUTH),
        CX(Command.CX_MULTIMEDIA_AUTH);

        final Command command;

        Protocol(Command command) {
            this.command = command;
        }
    }

    /** What came of asking. */
    public sealed interface Reply {}

    public record Vector(VectorAnswer answer) implements Reply {}

    public record Refused(String why) implements Reply {}

    public record Unavailable(String why) implements Reply {}

    /** As the section {@code bsf.hss} has it. Its client is still to be started, and to be closed. */
    public static Hss of(NodeContext context) {
        Settings peer = context.settings().section("bsf.hss");
        DiameterNode diameter = new DiameterNode(
                context,
                "bsf",
                peer.optional("origin-host", Function.identity())
                        .orElse(context.settings().text("bsf.name")));
        Protocol protocol = peer.choice("interface", Protocol.class);
        Link link = new Link(Party.BSF, Party.AUC, protocol == Protocol.ZH ? ReferencePoint.ZH : ReferencePoint.CX);
        DiameterClient client = diameter.client(peer, "zh", protocol.command.application(), link);
        CxVectors cx = new CxVectors(
                peer.optional("server-name", name -> Address.of(name).uri()));
        boolean byImpi = peer.text("realm").equals("impi");
        return new Hss(client, request -> {
            BiFunction<Command, Avps, CompletionStage<Answer>> hss = byImpi
                    ? (command, avps) -> client.ask(command, request.impi().domain(), avps)
                    : client::ask;
            return protocol == Protocol.CX ? cx.ask(request, hss) : hss.apply(protocol.command, request.toZh());
        });
    }

    /** The stage never fails. */
    public CompletionStage<Reply> ask(VectorRequest request) {
        return source.apply(request)
                .thenApply(answer -> interpret(request, answer))
                .exceptionally(failure -> new Unavailable(Futures.message(failure)));
    }

    /** Some HSSs use the code of Cx for an unknown user on Zh too, and some answer a bad AUTS with 5012. */
    static Reply interpret(VectorRequest request, Answer answer) {
        Result result = answer.result();
        if (result.isSuccess()) {
            return new Vector(VectorAnswer.of(answer.avps()));
        }
        if (result.equals(Result.IDENTITY_UNKNOWN) || result.equals(Result.USER_UNKNOWN)) {
            return new Refused("the HSS does not know " + request.impi());
        }
        boolean refusal = result.experimental()
                || result.equals(Result.AUTHORIZATION_REJECTED)
                || (result.equals(Result.UNABLE_TO_COMPLY)
                        && request.resynchronisation().isPresent());
        return refusal ? new Refused("the HSS answers " + answer) : new Unavailable("it answers " + answer);
    }
}
