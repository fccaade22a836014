package org.gbalab.features.internal;

import java.net.MalformedURLException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.gbalab.protocol.BadInputException;
import org.gbalab.protocol.internal.Text;

/**
 * A user's own step definitions.
 *
 * @param packages where Cucumber looks for them
 * @param classpath the folders and jars that hold them
 */
public record OwnSteps(List<String> packages, List<Path> classpath) {
    public static final OwnSteps NONE = new OwnSteps(List.of(), List.of());

    /** Sees the lab's classes too. It refuses what would otherwise show only as steps that are undefined. */
    URLClassLoader openLoader() {
        if (packages.isEmpty() && !classpath.isEmpty()) {
            throw new BadInputException("--classpath needs --glue, with the package that your steps are in");
        }
        URLClassLoader loader = new URLClassLoader(
                classpath.stream().map(OwnSteps::url).toArray(URL[]::new), OwnSteps.class.getClassLoader());
        for (String name : packages) {
            if (loader.getResource(name.replace('.', '/')) == null) {
                throw new BadInputException("--glue: there is no package " + Text.quote(name)
                        + "; name the folder or jar of your compiled steps with --classpath");
            }
        }
        return loader;
    }

    private static URL url(Path entry) {
        if (!Files.exists(entry)) {
            throw new BadInputException("--classpath: there is no " + entry);
        }
        try {
            return entry.toUri().toURL();
        } catch (MalformedURLException e) {
            throw new BadInputException("--classpath: " + entry + " cannot be used", e);
        }
    }
}
