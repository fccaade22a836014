package org.gbalab.lab.internal;

import java.time.Duration;
import org.gbalab.auc.internal.Auc;
import org.gbalab.net.internal.Resources;
import org.gbalab.net.internal.context.NodeContext;
import org.gbalab.net.internal.node.Node;
import org.gbalab.protocol.LabException;
import org.gbalab.subscribers.internal.Administration;
import org.gbalab.subscribers.internal.LocalAdministration;
import org.gbalab.subscribers.internal.Stores;

/** The AuC as a lab runs it: on the folder's stores, which others then reach through the admin interface. */
final class AdministeredAuc extends Node {
    private static final Duration LOCK_PATIENCE = Duration.ofSeconds(30);

    private final Auc auc;
    private final Administration administration;

    static AdministeredAuc start(LabRuntime lab) {
        return Resources.open(resources -> new AdministeredAuc(resources, lab));
    }

    private AdministeredAuc(Resources resources, LabRuntime lab) {
        super(resources);
        NodeContext context = lab.context();
        Stores stores = resources.add(Stores.open(
                        lab.folder(), context.settings(), lab.network().member(Auc.TYPE), LOCK_PATIENCE)
                .orElseThrow(() -> new LabException("another command keeps "
                        + lab.folder().aucStore(context.settings()) + " open; let it finish")));
        auc = include(Auc.start(context, stores.subscribers(), lab.folder().path()));
        administration = new LocalAdministration(
                stores, context.settings(), context.runtime().clock(), auc::forget, auc::endRegistrations);
        listen("admin", AdminInterface.open(lab, administration, resources));
    }

    Administration administration() {
        return administration;
    }

    boolean reachesItsStore() {
        return auc.reachesItsStore();
    }
}
