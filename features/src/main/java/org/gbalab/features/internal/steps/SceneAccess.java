package org.gbalab.features.internal.steps;

import java.util.Set;
import java.util.function.Function;
import org.gbalab.lab.internal.LabRuntime;
import org.gbalab.protocol.gba.Impi;
import org.gbalab.ue.Outcome;
import org.gbalab.ue.Ue;

/** What a user's own steps may do with the scenario that is running. */
public final class SceneAccess {
    private SceneAccess() {}

    public static LabRuntime lab() {
        return Scene.current().lab();
    }

    public static Set<String> names() {
        return Scene.current().names();
    }

    public static Impi impi(String name) {
        return Scene.current().person(name).impi;
    }

    public static <T> Outcome<T> act(String name, Function<Ue, Outcome<T>> procedure) {
        Scene scene = Scene.current();
        return scene.act(scene.person(name), procedure::apply);
    }
}
