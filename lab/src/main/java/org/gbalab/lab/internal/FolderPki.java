package org.gbalab.lab.internal;

import static org.gbalab.protocol.Octets.hex;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gbalab.actors.internal.Randomness;
import org.gbalab.actors.internal.Settings;
import org.gbalab.net.internal.node.NodeType;
import org.gbalab.net.internal.tls.CertificateAuthority;
import org.gbalab.net.internal.tls.CertifiedKey;
import org.gbalab.net.internal.tls.ClientTls;
import org.gbalab.net.internal.tls.Pki;
import org.gbalab.net.internal.tls.Psk;
import org.gbalab.net.internal.tls.TrustAnchors;
import org.gbalab.protocol.BadInputException;
import org.gbalab.store.internal.PrivateFiles;
import org.gbalab.store.internal.TextFiles;

/** The certificates and keys in {@code pki/}. */
final class FolderPki implements Pki {
    private static final String TERMINAL = "terminal";
    private static final String TERMINAL_NAME = "terminal.lab.test";
    private static final String PSK_FILE = "terminal.psk";

    private final LabFolder folder;
    private final Map<String, TrustAnchors> anchors = new ConcurrentHashMap<>();
    private final Map<String, CertifiedKey> keys = new ConcurrentHashMap<>();

    FolderPki(LabFolder folder) {
        this.folder = folder;
    }

    /** Makes a CA and everything under it, unless there is a CA. The CA comes last, so a run that was cut short is redone. */
    void createIfMissing(Settings settings, Randomness randomness) {
        if (!Files.exists(folder.pki().resolve(PSK_FILE))) {
            PrivateFiles.write(
                    folder.pki().resolve(PSK_FILE),
                    TERMINAL_NAME + ":" + randomness.next(32).toHex() + "\n");
        }
        if (Files.exists(folder.path().resolve(CA_FILE))) {
            return;
        }
        CertificateAuthority ca = new CertificateAuthority();
        write(TERMINAL, ca.issueClient(TERMINAL_NAME));
        Nodes.all().stream()
                .filter(node -> !node.certificateSettings().isEmpty())
                .forEach(node -> certify(node, ca, settings));
        PrivateFiles.write(folder.path().resolve(CA_FILE), ca.certificate());
    }

    void certify(NodeType node, CertificateAuthority ca, Settings settings) {
        write(
                node.name(),
                ca.issueNode(Stream.concat(
                                node.certificateNames(settings).stream(), Stream.of("localhost", "127.0.0.1", "::1"))
                        .distinct()
                        .toList()));
    }

    private void write(String owner, CertificateAuthority.Issued issued) {
        PrivateFiles.write(folder.pki().resolve(owner + ".key"), issued.key());
        PrivateFiles.write(folder.pki().resolve(owner + ".pem"), issued.certificate());
    }

    @Override
    public TrustAnchors anchors(String file) {
        return anchors.computeIfAbsent(file, name -> {
            String pem = TextFiles.read(folder.path().resolve(name));
            return BadInputException.within(folder.path().resolve(name).toString(), () -> new TrustAnchors(pem));
        });
    }

    @Override
    public CertifiedKey keyOf(String owner) {
        return keys.computeIfAbsent(owner, name -> {
            String certificate = TextFiles.read(folder.pki().resolve(name + ".pem"));
            String key = TextFiles.read(folder.pki().resolve(name + ".key"));
            return BadInputException.within(
                    folder.pki().resolve(name) + ".pem and .key", () -> new CertifiedKey(certificate, key));
        });
    }

    @Override
    public List<String> nodeNames(Settings settings) {
        return Nodes.all().stream()
                .flatMap(node -> node.certificateNames(settings).stream())
                .toList();
    }

    /** One {@code identity:hex} a line. Empty lines and lines that start with # are skipped. */
    @Override
    public List<ClientTls.NamedPsk> terminalPsks() {
        Path file = folder.pki().resolve(PSK_FILE);
        List<String> lines = TextFiles.read(file).lines().map(String::strip).toList();
        return IntStream.range(0, lines.size())
                .filter(i -> !lines.get(i).isEmpty() && !lines.get(i).startsWith("#"))
                .mapToObj(i -> BadInputException.within(file + ", line " + (i + 1), () -> parsePsk(lines.get(i))))
                .toList();
    }

    private static ClientTls.NamedPsk parsePsk(String line) {
        String[] parts = line.split(":", 2);
        if (parts.length != 2 || parts[0].isBlank()) {
            throw new BadInputException("a line has the form identity:hex");
        }
        return new ClientTls.NamedPsk(parts[0].strip(), new Psk(hex(parts[1])));
    }
}
