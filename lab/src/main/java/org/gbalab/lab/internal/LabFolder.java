package org.gbalab.lab.internal;

import java.nio.file.Files;
import java.nio.file.Path;
import org.gbalab.protocol.BadInputException;
import org.gbalab.ue.internal.TerminalStore;
import org.gbalab.uicc.internal.CardStore;

/** Where each thing lives in a lab folder. */
public record LabFolder(Path path) {
    Path configuration() {
        return path.resolve("lab.conf");
    }

    Path pki() {
        return path.resolve("pki");
    }

    public Path adminToken() {
        return path.resolve("admin.token");
    }

    public Path aucStore() {
        return path.resolve("auc.db");
    }

    public Path operatorKeys() {
        return path.resolve("operator-keys.db");
    }

    public Path staging() {
        return path.resolve("staging");
    }

    public Path lock(String name) {
        return path.resolve("locks").resolve(name);
    }

    public CardStore openCards() {
        return new CardStore(path.resolve("cards.db"), path.resolve("locks"));
    }

    public TerminalStore openTerminals() {
        return new TerminalStore(path.resolve("terminal.db"));
    }

    public EndpointsFile endpoints() {
        return new EndpointsFile(path.resolve("endpoints.json"), lock("endpoints"));
    }

    /** For commands that only read, so that a mistyped folder is not created. */
    public LabFolder requireExisting() {
        if (!Files.isDirectory(path)) {
            throw new BadInputException(
                    "there is no lab folder " + path + "; make one with \"gbalab init\", or name another with --dir");
        }
        return this;
    }
}
