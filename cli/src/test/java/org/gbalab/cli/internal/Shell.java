package org.gbalab.cli.internal;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.gbalab.lab.internal.LabFolder;
import org.gbalab.lab.internal.Lazy;
import org.gbalab.net.internal.HostPort;
import org.gbalab.protocol.aka.K;
import org.gbalab.protocol.internal.Text;

/**
 * Runs the built jar, and other programs, in one folder. A command line is split at blanks; further arguments stay whole.
 *
 * @param prefix goes before every command, to enter a namespace
 */
record Shell(Path folder, List<String> prefix) {
    static final String IMSI = "001010000000001";
    static final String K = "465b5ce8b199b49faa5f0a2ee238a6bc";
    static final String OPC = "cd63cb71954a9f4e48a5994e37a02baf";
    static final String ADD = "subscriber add --imsi " + IMSI + " --k " + K + " --opc " + OPC;

    private static final Path JAR = Path.of(System.getProperty("gbalab.jar"));

    /** The first run leaves an archive of its classes, which halves the start-up of the rest. */
    private static final Lazy<Path> CLASSES = new Lazy<>(() -> {
        Path archive = JAR.resolveSibling("tests.jsa");
        Program.run(
                JAR.getParent(),
                List.of(
                        java(),
                        "-XX:TieredStopAtLevel=1",
                        "-XX:ArchiveClassesAtExit=" + archive,
                        "-jar",
                        JAR.toString(),
                        "demo"),
                "");
        return archive;
    });

    Shell(Path folder) {
        this(folder, List.of());
    }

    static String java() {
        return Path.of(System.getProperty("java.home"), "bin", "java").toString();
    }

    static Path jar() {
        return JAR;
    }

    Program.Exit run(String line, String... more) {
        return feed("", line, more);
    }

    Program.Exit feed(String input, String line, String... more) {
        return Program.run(folder, command(line, more), input);
    }

    Program start(String line, String... more) {
        return new Program(folder, command(line, more));
    }

    /** Runs {@code up}, and returns once it answers. */
    Program up(String options, String... more) {
        Program lab = start("gbalab up --json " + options, more);
        try {
            lab.await("}");
            return lab;
        } catch (AssertionError e) {
            lab.close();
            throw e;
        }
    }

    HostPort endpoint(String key) {
        return new LabFolder(folder.resolve("lab-data")).endpoints().require(key);
    }

    private List<String> command(String line, String... more) {
        List<String> words = new ArrayList<>(Text.words(line));
        if (words.get(0).equals("gbalab")) {
            words.remove(0);
            words.addAll(
                    0,
                    List.of(
                            java(),
                            "-XX:TieredStopAtLevel=1",
                            "-XX:+UseSerialGC",
                            "-XX:SharedArchiveFile=" + CLASSES.get(),
                            "-Xlog:cds*=off",
                            "-Djava.io.tmpdir=" + folder,
                            "-jar",
                            JAR.toString()));
        }
        return Stream.of(prefix, words, List.of(more)).flatMap(List::stream).toList();
    }
}
