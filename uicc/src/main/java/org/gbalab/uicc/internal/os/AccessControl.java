package org.gbalab.uicc.internal.os;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.gbalab.protocol.internal.apdu.Pin;
import org.gbalab.protocol.internal.apdu.StatusWord;
import org.gbalab.protocol.internal.files.Access;
import org.gbalab.protocol.internal.files.AccessRule;
import org.gbalab.protocol.internal.files.Ef;
import org.gbalab.protocol.internal.files.PinStatus;
import org.gbalab.protocol.internal.files.SecurityAttributes;
import org.gbalab.uicc.internal.memory.Directory;
import org.gbalab.uicc.internal.memory.PinState;

/** Decides access by reading EF_ARR, and describes it in FCPs (TS 102 221 9). */
record AccessControl(CardState card) {

    /** A rule that cannot be read grants nothing (TS 31.103 4.2.6). */
    void require(Directory directory, Ef<?> ef, int mode) {
        Refusal.unless(
                rule(directory, ef.access())
                        .filter(rule -> rule.condition(mode).isMet(this::isSatisfied))
                        .isPresent(),
                StatusWord.ACCESS_DENIED);
    }

    /** A disabled PIN counts as verified, unless the universal PIN has taken its place. */
    boolean isSatisfied(int reference) {
        PinState pin = card.memory.pins().get(reference);
        if (pin == null) {
            return false;
        }
        return pin.enabled() ? card.verified.contains(reference) : !pin.replaced() || isSatisfied(Pin.UNIVERSAL);
    }

    /** The keys that can be presented in a directory. PIN2 is local to the applications. */
    PinStatus pinStatus(Directory directory) {
        boolean universalInUse = card.memory.pins().values().stream().anyMatch(PinState::replaced);
        return new PinStatus(card.memory.pins().entrySet().stream()
                .filter(pin -> pin.getKey() < 0x80 || directory.application().isPresent())
                .map(pin -> new PinStatus.Entry(
                        pin.getKey(), pin.getValue().enabled(), pin.getKey() == Pin.UNIVERSAL && universalInUse))
                .toList());
    }

    /** For a file whose EF_ARR is in {@code holder}. */
    Optional<SecurityAttributes> attributes(Directory holder, Access access) {
        int arr = holder.df().arr().fid();
        return switch (card.options().securityAttributes()) {
            case REFERENCED -> Optional.of(new SecurityAttributes.Referenced(arr, record(access, environment(holder))));
            case PER_ENVIRONMENT ->
                Optional.of(
                        new SecurityAttributes.PerEnvironment(arr, Map.of(0, record(access, 0), 1, record(access, 1))));
            case EXPANDED ->
                Optional.of(new SecurityAttributes.Expanded(rule(holder, access).orElse(new AccessRule(List.of()))));
            case COMPACT ->
                Optional.of(new SecurityAttributes.Compact(rule(holder, access).orElse(new AccessRule(List.of()))));
        };
    }

    private Optional<AccessRule> rule(Directory holder, Access access) {
        return card.memory.read(holder, holder.df().arr(), record(access, environment(holder)));
    }

    private int environment(Directory holder) {
        return hasUniversalPin() ? pinStatus(holder).securityEnvironment() : 1;
    }

    /** A card with a universal PIN has a second set of records, for security environment 0. */
    private int record(Access access, int environment) {
        return access.arrRecord() + (environment == 0 && hasUniversalPin() ? Access.values().length : 0);
    }

    private boolean hasUniversalPin() {
        return card.memory.pins().containsKey(Pin.UNIVERSAL);
    }
}
