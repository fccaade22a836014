package org.gbalab.actors.internal;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;

/** One subscriber's unanswered challenges. Each can be taken once, and only in time. */
public final class OpenChallenges<T> {
    /** The oldest gives way, so unanswered challenges cannot pile up. */
    public static final int LIMIT = 32;

    private record Open<T>(String nonce, T challenge, Instant expires) {}

    private final Quota ofTheNode;
    private final List<Open<T>> open = new ArrayList<>(1);

    public OpenChallenges(Quota ofTheNode) {
        this.ofTheNode = ofTheNode;
    }

    /** Whether it is worth asking for a vector. */
    public boolean hasRoom() {
        return !open.isEmpty() || !ofTheNode.isUsedUp();
    }

    /** The second half of the node's quota is for first challenges, so a flood in some names locks no other out. False if there is no room. */
    public boolean add(String nonce, T challenge, Instant expires) {
        if (open.size() == LIMIT || (!open.isEmpty() && ofTheNode.isHalfUsed())) {
            open.remove(0);
        } else if (!ofTheNode.take()) {
            return false;
        }
        return open.add(new Open<>(nonce, challenge, expires));
    }

    /** The latest with this nonce. */
    public Optional<T> take(String nonce, Instant now) {
        dropExpired(now);
        Optional<T> found = Optional.empty();
        for (Open<T> each : open) {
            found = each.nonce().equals(nonce) ? Optional.of(each.challenge()) : found;
        }
        drop(each -> each.nonce().equals(nonce));
        return found;
    }

    public void dropExpired(Instant now) {
        drop(each -> !now.isBefore(each.expires()));
    }

    /** To be called when its holder stops. */
    public void clear() {
        drop(each -> true);
    }

    /** When the oldest expires. */
    public Optional<Instant> nextDeadline() {
        return open.isEmpty() ? Optional.empty() : Optional.of(open.get(0).expires());
    }

    private void drop(Predicate<Open<T>> condition) {
        int before = open.size();
        if (open.removeIf(condition)) {
            ofTheNode.giveBack(before - open.size());
        }
    }
}
