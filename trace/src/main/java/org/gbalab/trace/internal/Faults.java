package org.gbalab.trace.internal;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Executor;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.gbalab.protocol.BadInputException;
import org.gbalab.protocol.LabException;
import org.gbalab.protocol.Octets;
import org.gbalab.protocol.internal.Dissection;
import org.gbalab.protocol.internal.Text;

/** Mishaps that wait for a message. Each strikes once, between a node and its socket: a refusal at the server's end, and any other at the client's. */
public final class Faults {
    /** What happens to the message. */
    public enum Effect {
        DROPPED,
        DELAYED,
        REPLAYED,
        CORRUPTED
    }

    /**
     * One mishap.
     *
     * @param part it waits for a message whose line in the ladder holds this
     */
    public record Fault(ReferencePoint point, TraceEvent.Kind kind, String part, Effect effect, Duration delay) {
        @Override
        public String toString() {
            return "the next " + point + (kind == TraceEvent.Kind.REQUEST ? " request" : " answer")
                    + (part.isEmpty() ? "" : " with " + Text.quote(part)) + " is " + Text.label(effect);
        }
    }

    /**
     * A node's answer to its next request, which it then does not serve.
     *
     * @param code a status of HTTP or SIP, or with four digits a result of Diameter
     */
    public record Refusal(Party node, int code) {
        /** What the answer says of itself. */
        public static final String WHY = "a scenario asked for this answer";

        public Refusal {
            if (!(code >= 300 && code <= 699) && !(code >= 3000 && code <= 5999)) {
                throw new BadInputException(
                        "the code must be from 300 to 699, or for Diameter from 3000 to 5999, not " + code);
            }
        }

        @Override
        public String toString() {
            return "the " + node + " answers the next request with " + code;
        }
    }

    /** One protocol's way of sending requests {@code Q} and getting answers {@code A}. */
    public interface Line<Q, A> {
        CompletionStage<A> send(Q request);

        String describeRequest(Q request);

        String describeAnswer(Q request, A answer);

        Q corruptRequest(Q request);

        A corruptAnswer(A answer);

        /** How long the client waits. */
        Duration timeout();

        /** How the client fails when it has waited in vain. */
        LabException silence();
    }

    private final Trace trace;
    private final Queue<Fault> waiting = new ConcurrentLinkedQueue<>();

    private final Queue<Refusal> refusals = new ConcurrentLinkedQueue<>();

    Faults(Trace trace) {
        this.trace = trace;
    }

    public void add(Fault fault) {
        waiting.add(fault);
    }

    /** Those that have not struck yet. */
    public List<String> waiting() {
        return Stream.concat(waiting.stream(), refusals.stream())
                .map(Object::toString)
                .toList();
    }

    public void add(Refusal refusal) {
        refusals.add(refusal);
    }

    /** The status with which the server of an HTTP or SIP link is to answer the request at hand, in place of serving it. */
    public Optional<Integer> statusOn(Link link) {
        return takeRefusal(link, code -> code < 1000);
    }

    /** The same for a result of Diameter. */
    public Optional<Integer> resultOn(Link link) {
        return takeRefusal(link, code -> code >= 1000);
    }

    private Optional<Integer> takeRefusal(Link link, IntPredicate fits) {
        if (refusals.isEmpty()) {
            return Optional.empty();
        }
        Optional<Refusal> due = refusals.stream()
                .filter(refusal -> refusal.node() == link.server() && fits.test(refusal.code()))
                .findFirst()
                .filter(refusals::remove);
        due.ifPresent(refusal ->
                trace.note(link.server(), link.point(), () -> new Dissection.Builder().build("Fault: " + refusal, "")));
        return due.map(Refusal::code);
    }

    /** Inverts the lowest bit of one octet. */
    public static Octets flip(Octets octets, int index) {
        return octets.overwrite(index, Octets.of(octets.get(index) ^ 1));
    }

    /** Changes the character at the first such place. The text is still hex or base64, so that it gets as far as the check. */
    public static Optional<String> change(String text, Pattern place) {
        return Optional.of(
                        place.matcher(text).replaceFirst(found -> found.group().equals("0") ? "1" : "0"))
                .filter(changed -> !changed.equals(text));
    }

    public <Q, A> CompletionStage<A> exchange(Link link, Q request, Line<Q, A> line) {
        if (waiting.isEmpty()) {
            return line.send(request);
        }
        return take(link, TraceEvent.Kind.REQUEST, () -> line.describeRequest(request))
                .map(fault -> switch (fault.effect()) {
                    case CORRUPTED -> line.send(line.corruptRequest(request));
                    // The sender gets the first answer. The copy's is only in the trace.
                    case REPLAYED ->
                        line.send(request)
                                .thenCompose(first -> line.send(request).handle((second, failure) -> first));
                    case DROPPED, DELAYED -> late(fault, line, () -> line.send(request));
                })
                .orElseGet(() -> line.send(request))
                .thenCompose(answer -> take(link, TraceEvent.Kind.RESPONSE, () -> line.describeAnswer(request, answer))
                        .<CompletionStage<A>>map(fault -> fault.effect() == Effect.CORRUPTED
                                ? completedFuture(line.corruptAnswer(answer))
                                : late(fault, line, () -> completedFuture(answer)))
                        .orElseGet(() -> completedFuture(answer)));
    }

    private Optional<Fault> take(Link link, TraceEvent.Kind kind, Supplier<String> summary) {
        Optional<Fault> due = waiting.stream()
                .filter(fault -> fault.point() == link.point()
                        && fault.kind() == kind
                        && summary.get().contains(fault.part()))
                .findFirst()
                .filter(waiting::remove);
        due.ifPresent(fault ->
                trace.note(link.client(), link.point(), () -> new Dissection.Builder().build("Fault: " + fault, "")));
        return due;
    }

    /** A message that comes after the client's timeout is as good as lost. */
    private static <A> CompletionStage<A> late(Fault fault, Line<?, A> line, Supplier<CompletionStage<A>> delivery) {
        boolean lost = fault.effect() == Effect.DROPPED || fault.delay().compareTo(line.timeout()) >= 0;
        Executor later =
                CompletableFuture.delayedExecutor((lost ? line.timeout() : fault.delay()).toMillis(), MILLISECONDS);
        return CompletableFuture.runAsync(() -> {}, later)
                .thenCompose(due -> lost ? failedFuture(line.silence()) : delivery.get());
    }
}
