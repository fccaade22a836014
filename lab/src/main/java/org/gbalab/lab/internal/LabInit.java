package org.gbalab.lab.internal;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.stream.Stream;
import org.gbalab.actors.internal.Randomness;
import org.gbalab.actors.internal.Settings;
import org.gbalab.ims.internal.Registrar;
import org.gbalab.net.internal.node.NodeType;
import org.gbalab.protocol.LabException;
import org.gbalab.protocol.aka.K;
import org.gbalab.protocol.aka.Opc;
import org.gbalab.protocol.gba.GbaMode;
import org.gbalab.protocol.gba.Imsi;
import org.gbalab.protocol.internal.subscriber.Attributes;
import org.gbalab.protocol.internal.subscriber.Plmn;
import org.gbalab.protocol.internal.subscriber.SubscriberData;
import org.gbalab.store.internal.ExclusiveLock;
import org.gbalab.store.internal.PrivateFiles;
import org.gbalab.store.internal.TextFiles;
import org.gbalab.subscribers.internal.Administration;
import org.slf4j.LoggerFactory;

/** Makes a lab folder. It adds what is missing, and overwrites nothing that a user may have edited. */
public final class LabInit {
    private static final Duration LOCK_PATIENCE = Duration.ofSeconds(60);

    private LabInit() {}

    /** Returns whether the folder was not a lab yet. Only then does it get an example and, if it has none, subscribers. */
    public static boolean run(LabFolder folder, Settings settings) {
        return !folder.isPart()
                && prepare(folder, settings, () -> {
                    copyIfMissing("example.feature", folder.path().resolve("example.feature"));
                    LabSubscribers.using(
                            folder,
                            settings,
                            administration -> administration.list("", 1, false).isEmpty()
                                    ? addDemoSubscribers(administration, settings.plmn())
                                    : List.of());
                });
    }

    /** The same for a folder in which no node will run. */
    static void secrets(LabFolder folder, Settings settings) {
        prepare(folder, settings, () -> {});
    }

    private static boolean prepare(LabFolder folder, Settings settings, Runnable ifFresh) {
        try (ExclusiveLock unused = lock(folder)) {
            boolean fresh = !Files.exists(folder.adminToken());
            Randomness randomness = new Randomness();
            new FolderPki(folder).createIfMissing(settings, randomness);
            copyIfMissing("lab.conf", folder.configuration());
            if (fresh) {
                LabSettings.savePlmn(folder, settings.plmn());
                ifFresh.run();
                PrivateFiles.write(folder.adminToken(), randomness.next(32).toHex() + "\n");
            }
            return fresh;
        }
    }

    /** Makes the folder remember its home network. */
    public static void setPlmn(LabFolder folder, Plmn plmn) {
        try (ExclusiveLock unused = lock(folder)) {
            copyIfMissing("lab.conf", folder.configuration());
            LabSettings.savePlmn(folder, plmn);
        }
    }

    /** Renews the certificates of those among these nodes that have new names. Returns what the user should be told. */
    public static List<String> renewCertificates(LabFolder folder, Settings settings, Collection<NodeType> nodes) {
        try (ExclusiveLock unused = lock(folder)) {
            return new CertificateRenewal(folder, settings).run(nodes);
        }
    }

    private static ExclusiveLock lock(LabFolder folder) {
        return ExclusiveLock.acquire(folder.lock("init"), LOCK_PATIENCE)
                .orElseThrow(() -> new LabException("another process is still setting up " + folder.path()));
    }

    /** Every node; but not the registrar, if it would need a certificate and the folder is from before it had one. */
    public static List<NodeType> allNodes(LabFolder folder, Settings settings) {
        if (settings.flag("diameter.tls") && !Files.exists(folder.pki().resolve(Registrar.TYPE + ".pem"))) {
            LoggerFactory.getLogger(LabInit.class)
                    .warn(
                            "The registrar stays off, since pki/ims.pem is missing; delete pki/ca.pem and run \"gbalab init\" for new certificates");
            return Nodes.all().stream()
                    .filter(node -> !node.equals(Registrar.TYPE))
                    .toList();
        }
        return Nodes.all();
    }

    /** A Milenage subscriber with fresh keys. */
    public static SubscriberData randomSubscriber(Imsi imsi, GbaMode mode, Randomness randomness) {
        return SubscriberData.EMPTY
                .with(Attributes.IMSI, imsi)
                .with(Attributes.K, new K(randomness.next(16)))
                .with(Attributes.OPC, new Opc(randomness.next(16)))
                .with(Attributes.GBA, mode);
    }

    /** From a corner of the network that users' own IMSIs are unlikely to be in. */
    public static Imsi demoSubscriber(Plmn home, GbaMode mode) {
        return home.imsi("999", mode == GbaMode.U ? 1 : 2);
    }

    static List<SubscriberData> addDemoSubscribers(Administration administration, Plmn home) {
        Randomness randomness = new Randomness();
        return Stream.of(GbaMode.U, GbaMode.ME)
                .map(mode -> administration.add(randomSubscriber(demoSubscriber(home, mode), mode, randomness)))
                .toList();
    }

    private static void copyIfMissing(String resource, Path file) {
        if (!Files.exists(file)) {
            PrivateFiles.write(file, TextFiles.resource(LabInit.class, resource).orElseThrow());
        }
    }
}
