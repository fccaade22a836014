package org.gbalab.actors.internal.trace;

/** Who sends or receives, in the order of a ladder's columns. */
public enum Party {
    UICC("UICC"),
    ME("ME"),
    IMS("IMS"),
    NAF("NAF"),
    KEY_CENTER("Key Center"),
    BSF("BSF"),
    AUC("AuC");

    private final String title;

    Party(String title) {
        this.title = title;
    }

    @Override
    public String toString() {
        return title;
    }
}
