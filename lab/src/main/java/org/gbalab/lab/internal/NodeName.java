package org.gbalab.lab.internal;

import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.gbalab.protocol.internal.Text;

/** The network nodes, in the order in which they start. */
public enum NodeName {
    AUC,
    BSF,
    NAF,
    KEY_CENTER,
    CONSOLE;

    /** Those that take part in the protocols. */
    public static Set<NodeName> network() {
        return EnumSet.complementOf(EnumSet.of(CONSOLE));
    }

    /** Its keys in endpoints.json, and under {@code listen} in the settings. */
    List<String> endpointKeys() {
        return switch (this) {
            case AUC -> List.of("zh", "admin");
            case BSF -> List.of("ub", "ub-tls", "zn");
            case NAF -> List.of("naf", "naf-tls");
            case KEY_CENTER -> List.of("key-center");
            case CONSOLE -> List.of("console");
        };
    }

    @Override
    public String toString() {
        return Text.label(this);
    }
}
