package org.gbalab.lab.internal;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.gbalab.actors.internal.Randomness;
import org.gbalab.actors.internal.Settings;
import org.gbalab.auc.internal.Auc;
import org.gbalab.bsf.internal.Bsf;
import org.gbalab.net.internal.node.NodeType;
import org.gbalab.net.internal.tls.Pki;
import org.gbalab.protocol.BadInputException;
import org.gbalab.store.internal.PrivateFiles;
import org.gbalab.store.internal.Sqlite;
import org.gbalab.store.internal.TextFiles;
import org.gbalab.subscribers.internal.LocalAdministration;
import org.gbalab.subscribers.internal.Stores;

/** Deals a lab folder out into one folder for each node, which holds only the secrets that this node needs. */
public final class LabSplit {
    private static final String UE = "ue";
    private static final String BSF_DATABASE = "bsf-database";

    private LabSplit() {}

    /** Secrets are copied afresh each time, and stores are left alone. Returns the names of the folders. */
    public static List<String> run(LabFolder whole, Settings settings, Path parts) {
        if (whole.isPart()) {
            throw new BadInputException(whole.path() + " is itself a part; name the whole lab's folder with --dir");
        }
        LabInit.secrets(whole, settings);
        makeIfMissing(whole.databasePassword());
        Map<String, List<String>> files = new LinkedHashMap<>();
        Nodes.all().forEach(node -> files.put(node.toString(), filesOf(node)));
        files.put(
                UE,
                NodeType.Secret.OF_A_TERMINAL.stream()
                        .map(NodeType.Secret::file)
                        .toList());

        PrivateFiles.createFolder(parts.resolve(LabFolder.CARDS));
        files.forEach((name, own) -> {
            LabFolder part = new LabFolder(parts.resolve(name));
            if (!part.isPart() && Files.exists(part.configuration()) && Files.exists(part.adminToken())) {
                throw new BadInputException(part.path() + " is a lab folder of its own; split into another place");
            }
            PrivateFiles.write(part.monitorTokenFile(), whole.monitorToken().orElseThrow() + "\n");
            Stream.concat(Stream.of(Pki.CA_FILE), own.stream()).forEach(file -> copy(whole, file, part.path()));
            LabSettings.savePlmn(part, settings.plmn());
            if (own.contains(NodeType.Secret.ADMIN_TOKEN.file())) {
                PrivateFiles.link(part.path().resolve(LabFolder.CARDS), Path.of("..", LabFolder.CARDS));
            }
        });
        copy(whole, NodeType.Secret.DATABASE_PASSWORD.file(), parts.resolve("database"));

        LabFolder auc = new LabFolder(parts.resolve(Auc.TYPE.toString()));
        if (auc.aucStore(settings) instanceof Sqlite store && !Files.exists(store.file())) {
            try (Stores stores =
                    Stores.open(auc, settings, "", Duration.ofSeconds(30)).orElseThrow()) {
                LabInit.addDemoSubscribers(
                        new LocalAdministration(stores, settings, InstantSource.system()), settings.plmn());
            }
        }
        List<String> names = new ArrayList<>(files.keySet());
        names.addAll(List.of(LabFolder.CARDS, "database"));
        if (!settings.text("bsf.database.url").isEmpty()) {
            makeIfMissing(whole.bsfDatabasePassword());
            String password =
                    whole.path().relativize(whole.bsfDatabasePassword()).toString();
            copy(whole, password, parts.resolve(Bsf.TYPE.toString()));
            copy(whole, password, parts.resolve(BSF_DATABASE));
            names.add(BSF_DATABASE);
        }
        return List.copyOf(names);
    }

    private static void makeIfMissing(Path password) {
        if (!Files.exists(password)) {
            PrivateFiles.write(password, new Randomness().next(24).toHex() + "\n");
        }
    }

    private static List<String> filesOf(NodeType node) {
        Stream<String> certificate = node.certificateSettings().isEmpty()
                ? Stream.empty()
                : Stream.of("pki/" + node + ".pem", "pki/" + node + ".key");
        return Stream.concat(certificate, node.secrets().stream().map(NodeType.Secret::file))
                .toList();
    }

    private static void copy(LabFolder whole, String file, Path folder) {
        PrivateFiles.write(folder.resolve(file), TextFiles.read(whole.path().resolve(file)));
    }
}
