package org.gbalab.nafkc.internal;

import org.gbalab.actors.internal.Settings;
import org.gbalab.net.internal.Resources;
import org.gbalab.net.internal.context.NodeContext;
import org.gbalab.net.internal.diameter.DiameterClient;
import org.gbalab.net.internal.diameter.DiameterNode;
import org.gbalab.net.internal.nbsp.Nbsp;
import org.gbalab.net.internal.node.Node;
import org.gbalab.protocol.BadInputException;
import org.gbalab.protocol.internal.diameter.Command;
import org.gbalab.trace.internal.Link;
import org.gbalab.trace.internal.Party;
import org.gbalab.trace.internal.ReferencePoint;

/** A node that gets keys from the BSF: the NAF, or the Key Center. */
public abstract class KeyConsumer extends Node {
    private final Resources resources;

    protected KeyConsumer(Resources resources) {
        super(resources);
        this.resources = resources;
    }

    /** Links the node to its BSF, as its section {@code bsf} says. With each key it asks for the USS of the service {@code gsid}. */
    protected final KeyCache keysFromBsf(NodeContext context, Party self, String originHost, String gsid) {
        Settings peer = context.settings().section(self.label() + ".bsf");
        KeySource source;
        if (peer.choice("interface", KeySource.Interface.class) == KeySource.Interface.NBSP) {
            BadInputException.within("on Nbsp, a GSID is a number", () -> Nbsp.gsId(gsid));
            source = resources.add(new NbspKeys(context, self, peer));
        } else {
            DiameterClient zn = use(new DiameterNode(context, self.label(), originHost)
                    .client(
                            peer,
                            "zn",
                            Command.ZN_BOOTSTRAPPING_INFO.application(),
                            new Link(self, Party.BSF, ReferencePoint.ZN)));
            source = ZnKeys.over(zn, peer, context.runtime().clock());
        }
        return resources.add(
                new KeyCache(context.runtime(), context.quota("naf-keys"), context.askTimeout(), source, gsid));
    }
}
