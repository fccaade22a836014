package org.gbalab.actors.internal.trace;

/** The interface on which a message travels. */
public enum ReferencePoint {
    APDU("APDU"),
    UB("Ub"),
    UA("Ua"),
    GM("Gm"),
    ZH("Zh"),
    ZN("Zn"),
    CX("Cx");

    private final String title;

    ReferencePoint(String title) {
        this.title = title;
    }

    @Override
    public String toString() {
        return title;
    }
}
