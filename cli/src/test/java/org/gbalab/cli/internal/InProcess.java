package org.gbalab.cli.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.InputStream;
import java.io.PrintStream;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.gbalab.protocol.internal.Text;
import org.gbalab.testkit.internal.Program;

/** Runs a command in the tests' own JVM, which saves starting one. They take turns, since each borrows the standard streams. */
final class InProcess {
    private InProcess() {}

    static Program.Exit run(String input, String... arguments) {
        ByteArrayOutputStream printed = new ByteArrayOutputStream();
        ByteArrayOutputStream errors = new ByteArrayOutputStream();
        synchronized (InProcess.class) {
            PrintStream out = System.out;
            PrintStream err = System.err;
            InputStream in = System.in;
            try {
                System.setOut(new PrintStream(printed, true, UTF_8));
                System.setErr(new PrintStream(errors, true, UTF_8));
                System.setIn(new ByteArrayInputStream(input.getBytes(UTF_8)));
                int code = Main.execute(arguments);
                return new Program.Exit(code, printed.toString(UTF_8), errors.toString(UTF_8));
            } finally {
                System.setOut(out);
                System.setErr(err);
                System.setIn(in);
            }
        }
    }

    /** The line is split at blanks, and its lab folder is {@code lab-data} in {@code folder}. */
    static Program.Exit run(Path folder, String line) {
        return run(
                "",
                Stream.concat(
                                Text.words(line).stream(),
                                Stream.of("--dir", folder.resolve("lab-data").toString()))
                        .toArray(String[]::new));
    }
}
