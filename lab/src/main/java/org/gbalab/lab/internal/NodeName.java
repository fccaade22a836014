package org.gbalab.lab.internal;

import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.gbalab.actors.internal.trace.Party;
import org.gbalab.protocol.internal.Text;

/** The network nodes, in the order in which they start. */
public enum NodeName {
    AUC,
    BSF,
    NAF,
    KEY_CENTER,
    IMS,
    CONSOLE;

    /** Those that take part in the protocols. */
    public static Set<NodeName> network() {
        return EnumSet.complementOf(EnumSet.of(CONSOLE));
    }

    /** Whether several processes can run it as one cluster. */
    boolean scalesOut() {
        return this == AUC || this == BSF;
    }

    public boolean is(Party party) {
        return name().equals(party.name());
    }

    /** Its keys in endpoints.json. The first is its main one. */
    List<String> endpointKeys() {
        return switch (this) {
            case AUC -> List.of("zh", "admin");
            case BSF -> List.of("ub", "ub-tls", "zn", monitorKey());
            case NAF -> List.of("naf", "naf-tls", monitorKey());
            case KEY_CENTER -> List.of("key-center", monitorKey());
            case IMS -> List.of("sip", monitorKey());
            case CONSOLE -> List.of("console", monitorKey());
        };
    }

    String monitorKey() {
        return this + "-" + LabEndpoints.MONITOR;
    }

    @Override
    public String toString() {
        return Text.label(this);
    }
}
