package org.gbalab.bench.internal;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.gbalab.protocol.BadInputException;
import org.gbalab.protocol.internal.Text;

/**
 * The arguments of the fault run: a list of faults, or {@code long [SEED [COUNT]]}, or neither for the standard list.
 *
 * @param settings from arguments such as {@code bsf.sessions=memory}, which may stand anywhere
 */
record FaultPlan(List<Fault> faults, Map<String, String> settings) {
    static FaultPlan parse(List<String> arguments) {
        Map<String, String> settings = new HashMap<>();
        List<String> words = new ArrayList<>();
        for (String argument : arguments) {
            int at = argument.indexOf('=');
            if (at < 0) {
                words.add(argument);
            } else {
                settings.put(argument.substring(0, at), argument.substring(at + 1));
            }
        }
        return new FaultPlan(faults(words), settings);
    }

    private static List<Fault> faults(List<String> words) {
        if (words.isEmpty()) {
            return Fault.standard();
        }
        if (!words.get(0).equals("long")) {
            return words.stream().map(Fault::parse).toList();
        }
        if (words.size() > 3) {
            throw new BadInputException("long takes a seed and a count, and nothing more");
        }
        return Fault.random(
                words.size() > 1 ? Text.integer(words.get(1), 0, Integer.MAX_VALUE) : 1,
                words.size() > 2 ? Text.integer(words.get(2), 1, 1000) : 200);
    }
}
