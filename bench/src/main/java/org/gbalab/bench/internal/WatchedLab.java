package org.gbalab.bench.internal;

import java.util.List;
import java.util.stream.Stream;
import org.gbalab.protocol.internal.Text;
import org.gbalab.store.internal.PrivateFiles;
import org.gbalab.testkit.internal.Program;
import org.gbalab.testkit.internal.Shell;

/** A lab in a process of its own, with the optimising compiler, whose use of the machine can be read. */
final class WatchedLab implements AutoCloseable {
    /** The heap is what a full collection leaves. */
    record Usage(long heapMegabytes, long threads, long sockets) {}

    private final Shell shell;
    private final Program process;

    WatchedLab(Shell shell, String heap, String arguments) {
        this.shell = shell;
        process = java(shell, "-XX:+ExitOnOutOfMemoryError -Xmx" + heap, "up --any-ports " + arguments);
        process.await("The lab is up");
    }

    static Program java(Shell shell, String options, String arguments) {
        return new Program(
                shell.folder(),
                Stream.of(
                                List.of(Shell.java()),
                                Text.words(options),
                                List.of("-jar", Shell.jar().toString()),
                                Text.words(arguments))
                        .flatMap(List::stream)
                        .toList());
    }

    Usage usage() {
        List<String> total = Text.words(shell.run("jcmd " + process.pid() + " GC.class_histogram")
                .succeeded()
                .replaceFirst("(?s).*\nTotal", ""));
        String proc = "/proc/" + process.pid();
        return new Usage(
                Long.parseLong(total.get(1)) >> 20,
                shell.run("ls " + proc + "/task").out().lines().count(),
                shell.run("find " + proc + "/fd -lname socket:*").out().lines().count());
    }

    boolean holds(String className) {
        return shell.run("jcmd " + process.pid() + " GC.class_histogram")
                .succeeded()
                .contains(" " + className + "\n");
    }

    @Override
    public void close() {
        process.close();
        PrivateFiles.write(shell.folder().resolve("lab-" + process.pid() + ".log"), process.log());
    }
}
