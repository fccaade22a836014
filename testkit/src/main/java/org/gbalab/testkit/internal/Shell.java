package org.gbalab.testkit.internal;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.gbalab.protocol.aka.K;
import org.gbalab.protocol.internal.Text;

/**
 * Runs the built jar, and other programs, in one folder. A command line is split at blanks; further arguments stay whole.
 *
 * @param prefix goes before every command, to enter a namespace
 */
public record Shell(Path folder, List<String> prefix) {
    public static final String IMSI = "001010000000001";
    public static final String K = "465b5ce8b199b49faa5f0a2ee238a6bc";
    public static final String OPC = "cd63cb71954a9f4e48a5994e37a02baf";
    public static final String ADD = "subscriber add --imsi " + IMSI + " --k " + K + " --opc " + OPC;

    /** The first run leaves an archive of its classes, which halves the start-up of the rest. */
    private static final class Classes {
        static final Path ARCHIVE = jar().resolveSibling("tests.jsa");

        static {
            Program.run(
                    Path.of("."),
                    List.of(
                            java(),
                            "-XX:TieredStopAtLevel=1",
                            "-XX:ArchiveClassesAtExit=" + ARCHIVE,
                            "-jar",
                            jar().toString(),
                            "demo"),
                    "");
        }

        private Classes() {}
    }

    public Shell(Path folder) {
        this(folder, List.of());
    }

    public static String java() {
        return Path.of(System.getProperty("java.home"), "bin", "java").toString();
    }

    public static Path jar() {
        return Path.of(requireNonNull(System.getProperty("gbalab.jar"), "the property gbalab.jar"));
    }

    /** The same, with these words before each command too. */
    public Shell behind(String words) {
        return new Shell(
                folder,
                Stream.concat(prefix.stream(), Text.words(words).stream()).toList());
    }

    /** A port that nothing listens on just now. */
    public static int freePort() {
        try (ServerSocket probe = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            return probe.getLocalPort();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public Program.Exit run(String line, String... more) {
        return feed("", line, more);
    }

    public Program.Exit feed(String input, String line, String... more) {
        return Program.run(folder, command(line, more), input);
    }

    public Program start(String line, String... more) {
        return new Program(folder, command(line, more));
    }

    /** Runs {@code up}, and returns once it answers. */
    public Program up(String options, String... more) {
        Program lab = start("gbalab up --json " + options, more);
        try {
            lab.await("}");
            return lab;
        } catch (AssertionError e) {
            lab.close();
            throw e;
        }
    }

    /** As {@code host:port}, from the endpoints.json of {@code lab-data}. */
    public String endpoint(String key) {
        try {
            return Program.parse(Files.readString(folder.resolve("lab-data/endpoints.json")))
                    .required(key)
                    .asText();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public int port(String key) {
        return Integer.parseInt(endpoint(key).replaceFirst(".*:", ""));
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
                            "-XX:SharedArchiveFile=" + Classes.ARCHIVE,
                            "-Xlog:cds*=off",
                            "-Djava.io.tmpdir=" + folder,
                            "-jar",
                            jar().toString()));
        }
        return Stream.of(prefix, words, List.of(more)).flatMap(List::stream).toList();
    }
}
