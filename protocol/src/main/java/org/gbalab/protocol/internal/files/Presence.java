package org.gbalab.protocol.internal.files;

import static java.util.stream.Collectors.joining;

import java.util.List;

/**
 * When a card must have a file.
 *
 * @param alternatives sets of services; the file is needed when all of one set are available
 */
public record Presence(List<List<Integer>> alternatives) {
    static final Presence MANDATORY = new Presence(List.of(List.of()));
    static final Presence OPTIONAL = new Presence(List.of());

    static Presence services(Integer... all) {
        return new Presence(List.of(List.of(all)));
    }

    static Presence either(int one, int other) {
        return new Presence(List.of(List.of(one), List.of(other)));
    }

    public boolean isRequired(ServiceTable table) {
        return alternatives.stream().anyMatch(services -> services.stream().allMatch(table::has));
    }

    /** Whether the file belongs to services that are not available. */
    public boolean isSwitchedOff(ServiceTable table) {
        return !equals(OPTIONAL) && !isRequired(table);
    }

    @Override
    public String toString() {
        if (equals(MANDATORY) || equals(OPTIONAL)) {
            return equals(MANDATORY) ? "mandatory" : "optional";
        }
        return alternatives.stream()
                .map(all -> all.stream().map(String::valueOf).collect(joining(" and ")))
                .collect(joining(" or ", "needed by service ", ""));
    }
}
