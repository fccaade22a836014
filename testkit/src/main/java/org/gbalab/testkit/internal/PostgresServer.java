package org.gbalab.testkit.internal;

import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;

/** A PostgreSQL of a test's own, from Debian's package, in a temporary folder. */
public final class PostgresServer implements AutoCloseable {
    public static final String USER = "gbalab";
    public static final String PASSWORD = "only-for-tests";

    private static final Path VERSIONS = Path.of("/usr/lib/postgresql");

    private final Path programs;
    private final Path folder;
    private final Shell shell;
    private final String host;
    private final int port = Shell.freePort();
    private Program server;
    private int databases;

    public PostgresServer() throws IOException {
        this("127.0.0.1");
    }

    /** {@code host} is an address of this machine. Its whole subnet may log in. */
    public PostgresServer(String host) throws IOException {
        this.host = host;
        String[] versions = requireNonNullElse(VERSIONS.toFile().list(), new String[0]);
        Optional<Path> found = Arrays.stream(versions)
                .map(version -> VERSIONS.resolve(version + "/bin"))
                .filter(bin -> Files.isExecutable(bin.resolve("initdb")))
                .findFirst();
        Tools.requireThat(found.isPresent(), "PostgreSQL is not installed");
        programs = found.orElseThrow();
        folder = Files.createTempDirectory("postgres-");
        boolean root = "root".equals(System.getProperty("user.name"));
        if (root) {
            new Shell(folder).run("chown postgres .").succeeded();
        }
        // PostgreSQL refuses to run as root.
        shell = new Shell(folder).behind(root ? "setpriv --reuid=postgres --regid=postgres --clear-groups" : "");
        shell.run("sh -c", "echo " + PASSWORD + " >password").succeeded();
        shell.run(programs + "/initdb --no-sync --no-locale -E UTF8 -D data --pwfile password -U " + USER)
                .succeeded();
        Files.writeString(
                folder.resolve("data/pg_hba.conf"), "local all all trust\nhost all all samenet scram-sha-256\n");
        server = launch();
    }

    /** The JDBC URL of a new, empty database. */
    public synchronized String newDatabase() {
        String name = "lab" + ++databases;
        shell.run(programs + "/createdb -p " + port + " -U " + USER + " " + name + " -h", folder.toString())
                .succeeded();
        return "jdbc:postgresql://" + host + ":" + port + "/" + name;
    }

    /** Ends it with no checkpoint, as a crash would. */
    public void crash() {
        shell.run(programs + "/pg_ctl stop -D data -m immediate");
        server.close();
    }

    public void start() {
        server = launch();
    }

    private Program launch() {
        Program launched = shell.start(
                "sh -c", "exec " + programs + "/postgres -D data -k \"$PWD\" -h " + host + " -p " + port + " 2>&1");
        launched.await("ready to accept connections");
        return launched;
    }

    @Override
    public void close() {
        crash();
        new Shell(folder).run("rm -r", folder.toString());
    }
}
