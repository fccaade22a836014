package org.gbalab.protocol.internal.files;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.gbalab.protocol.internal.apdu.Pin;

/** The access conditions that the specifications give to files, each with its record in our cards' EF_ARR. */
public enum Access {
    READ_ALWAYS(1),
    READ_PIN(2),
    READ_UPDATE_PIN(3),
    READ_ONLY(4),
    DIRECTORY(5),
    READ_ALWAYS_UPDATE_PIN(6),
    ADM_ONLY(7);

    private static final int LIFE_CYCLE = AccessRule.DEACTIVATE | AccessRule.ACTIVATE;

    private final int arrRecord;

    Access(int arrRecord) {
        this.arrRecord = arrRecord;
    }

    public int arrRecord() {
        return arrRecord;
    }

    /** The rule on a card whose PIN has this key reference. */
    public AccessRule rule(int pinReference) {
        Condition pin = new Condition.Key(pinReference);
        Condition adm = new Condition.Key(Pin.ADM1);
        return switch (this) {
            case READ_ALWAYS -> rule(Condition.ALWAYS, adm);
            case READ_PIN -> rule(pin, adm);
            case READ_UPDATE_PIN -> rule(pin, pin);
            case READ_ONLY -> rule(Condition.ALWAYS, Condition.NEVER);
            case READ_ALWAYS_UPDATE_PIN -> rule(Condition.ALWAYS, pin);
            case ADM_ONLY -> rule(adm, adm);
            case DIRECTORY -> new AccessRule(List.of(new AccessRule.Entry(0x7F, adm)));
        };
    }

    /** Operations with the same condition share an entry. */
    private static AccessRule rule(Condition read, Condition update) {
        Map<Condition, Integer> modes = new LinkedHashMap<>();
        modes.merge(read, AccessRule.READ, Integer::sum);
        modes.merge(update, AccessRule.UPDATE, Integer::sum);
        modes.merge(new Condition.Key(Pin.ADM1), LIFE_CYCLE, Integer::sum);
        return new AccessRule(modes.entrySet().stream()
                .map(entry -> new AccessRule.Entry(entry.getValue(), entry.getKey()))
                .toList());
    }
}
