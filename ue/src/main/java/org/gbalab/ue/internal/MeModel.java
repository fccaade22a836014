package org.gbalab.ue.internal;

import org.gbalab.actors.internal.ActorRuntime;
import org.gbalab.net.internal.NodeContext;

/** What all MEs of one process share: their settings, and their ways to the nodes. */
public final class MeModel {
    final ActorRuntime runtime;
    final MeSettings settings;
    final Routes routes;

    public MeModel(NodeContext context) {
        runtime = context.runtime();
        settings = MeSettings.read(context.settings());
        routes = new Routes(context);
    }
}
