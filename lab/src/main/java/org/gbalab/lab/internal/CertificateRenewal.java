package org.gbalab.lab.internal;

import static java.util.stream.Collectors.joining;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import org.gbalab.actors.internal.Settings;
import org.gbalab.net.internal.node.NodeType;
import org.gbalab.net.internal.tls.CertificateAuthority;
import org.gbalab.net.internal.tls.NodeCertificate;
import org.gbalab.net.internal.tls.Pki;
import org.gbalab.protocol.BadInputException;
import org.gbalab.store.internal.PrivateFiles;
import org.gbalab.store.internal.TextFiles;

/**
 * Gives a node a new certificate when it has been renamed, or has moved to another network. No CA's key is kept, so a new CA
 * signs it. That joins the others in ca.pem, and whoever trusts the other nodes can go on doing so.
 */
record CertificateRenewal(LabFolder folder, Settings settings) {
    /** Returns what the user should be told, which is nothing if all certificates fit. */
    List<String> run(Collection<NodeType> nodes) {
        List<String> notes = new ArrayList<>();
        List<NodeType> outdated = new ArrayList<>();
        for (NodeType node : Nodes.inStartingOrder(nodes)) {
            Optional<NodeCertificate> certificate = certificateOf(node);
            List<String> missing = certificate.stream()
                    .flatMap(held -> essentialNames(node).stream().filter(name -> !held.covers(name)))
                    .toList();
            if (missing.isEmpty()) {
                continue;
            }
            String fault = "pki/" + node + ".pem is not for " + String.join(", ", missing);
            if (folder.isPart()) {
                notes.add(fault + ". Run \"gbalab init --split\" again, with the same settings.");
            } else if (certificate.get().madeByALab()) {
                outdated.add(node);
            } else {
                notes.add(fault + ". It is from a CA of your own, so it was kept.");
            }
        }
        if (!outdated.isEmpty()) {
            renew(outdated);
            notes.add("Renewed the certificates of "
                    + outdated.stream().map(NodeType::name).collect(joining(", "))
                    + " for their names in the network " + settings.plmn()
                    + ". Restart any nodes that are running, and give the new "
                    + folder.path().resolve(Pki.CA_FILE)
                    + " to the clients that have a copy.");
        }
        return notes;
    }

    /** A further name does not count, since a new CA would cut off the clients that are content with the old names. */
    private List<String> essentialNames(NodeType node) {
        List<String> names = node.certificateNames(settings);
        List<String> alsoOnDiameter = settings.flag("diameter.tls") ? settings.texts("bsf.hss.origin-host") : List.of();
        String network = "." + settings.plmn().labels() + ".";
        return names.stream()
                .filter(name -> name.equals(names.get(0)) || name.contains(network) || alsoOnDiameter.contains(name))
                .distinct()
                .toList();
    }

    /** A damaged file is reported by the node that needs it. */
    Optional<NodeCertificate> certificateOf(NodeType node) {
        Path file = folder.pki().resolve(node + ".pem");
        try {
            return Files.exists(file) ? Optional.of(NodeCertificate.parse(TextFiles.read(file))) : Optional.empty();
        } catch (BadInputException e) {
            return Optional.empty();
        }
    }

    /** The new CA goes first, as a phone imports only the first of a file. A run that is cut short is redone. */
    private void renew(List<NodeType> nodes) {
        CertificateAuthority ca = new CertificateAuthority();
        Path cas = folder.path().resolve(Pki.CA_FILE);
        PrivateFiles.write(cas, ca.certificate() + TextFiles.read(cas));
        nodes.forEach(node -> new FolderPki(folder).certify(node, ca, settings));
    }
}
