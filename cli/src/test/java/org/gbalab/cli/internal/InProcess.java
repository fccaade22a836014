package org.gbalab.cli.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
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
                System.setOut(forThisThread(printed, out));
                System.setErr(forThisThread(errors, err));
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

    /** What the tests beside it print is none of the command's output. */
    private static PrintStream forThisThread(OutputStream own, OutputStream others) {
        Thread command = Thread.currentThread();
        OutputStream either = new OutputStream() {
            @Override
            public void write(int octet) throws IOException {
                write(new byte[] {(byte) octet}, 0, 1);
            }

            @Override
            public void write(byte[] octets, int from, int length) throws IOException {
                (Thread.currentThread().equals(command) ? own : others).write(octets, from, length);
            }
        };
        return new PrintStream(either, true, UTF_8);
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
