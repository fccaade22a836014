package org.gbalab.lab.internal;

import java.util.List;
import org.gbalab.protocol.internal.Text;

/** The network nodes, in the order in which they start. */
public enum NodeName {
    AUC,
    BSF,
    NAF,
    KEY_CENTER;

    /** Its keys in endpoints.json, and under {@code listen} in the settings. */
    List<String> endpointKeys() {
        return switch (this) {
            case AUC -> List.of("zh", "admin");
            case BSF -> List.of("ub", "ub-tls", "zn");
            case NAF -> List.of("naf", "naf-tls");
            case KEY_CENTER -> List.of("key-center");
        };
    }

    @Override
    public String toString() {
        return Text.label(this);
    }
}
