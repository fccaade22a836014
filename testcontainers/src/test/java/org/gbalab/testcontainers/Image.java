package org.gbalab.testcontainers;

import java.nio.file.Path;
import org.gbalab.testkit.internal.Shell;
import org.gbalab.testkit.internal.Tools;

/** The image, built once from the jar of this build. */
final class Image {
    /** Containers that live for a minute do better without the optimising compiler. */
    static final String QUICK_JVM = "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC";

    static final String NAME = "localhost/gbalab";
    static final Shell ROOT = new Shell(Path.of(".."));

    private static boolean built;

    private Image() {}

    static synchronized void require() {
        Tools.require("docker");
        Tools.requireThat(ROOT.run("docker info").code() == 0, "no Docker engine is running");
        if (!built) {
            ROOT.run("env DOCKER_BUILDKIT=0 docker build -f docker/Dockerfile --build-arg BASE_IMAGE -t " + NAME + " .")
                    .succeeded();
            built = true;
        }
    }
}
