package org.gbalab.testkit.internal;

import java.nio.file.Path;
import java.util.List;

/** A private network and /run/pcscd, for the daemons that insist on listening on every address. It needs root. */
public final class Namespace implements AutoCloseable {
    private static final String SET_UP = """
            set -e
            ip link set lo up
            ip link add v0 type veth peer name v1
            ip addr add 192.0.2.1/32 dev v0
            ip link set v0 up
            mkdir -p /run/pcscd
            mount -t tmpfs none /run/pcscd
            echo ready
            exec cat
            """;

    public final Shell shell;

    private final Program holder;

    public Namespace(Path folder) {
        Tools.require("unshare", "nsenter", "ip");
        Tools.requireThat(
                new Shell(folder).run("unshare -nm true").code() == 0, "only root can make a network namespace");
        holder = new Shell(folder).start("unshare -nm sh -c", SET_UP);
        holder.await("ready");
        shell = new Shell(folder, List.of("nsenter", "-t", Long.toString(holder.pid()), "-n", "-m", "-w"));
    }

    @Override
    public void close() {
        holder.close();
    }
}
