package org.gbalab.testkit.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.SECONDS;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** A process that a test started, and ends. */
public final class Program implements AutoCloseable {
    /** How a program ended. */
    public record Exit(int code, String out, String err) {
        public String succeeded() {
            assertThat(code).as(out + err).isZero();
            return out;
        }

        public JsonNode json() {
            return parse(succeeded());
        }
    }

    private static final long PATIENCE_SECONDS = 120;

    private final Process process;
    private final BlockingQueue<Optional<String>> lines = new LinkedBlockingQueue<>();
    private final Queue<String> err = new ConcurrentLinkedQueue<>();
    private final Thread errReader;

    public Program(Path folder, List<String> command) {
        try {
            process = new ProcessBuilder(command).directory(folder.toFile()).start();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        follow(process.inputReader(UTF_8), lines::add);
        errReader = follow(process.errorReader(UTF_8), line -> line.ifPresent(text -> err.add(text + "\n")));
    }

    public static Exit run(Path folder, List<String> command, String input) {
        try (Program program = new Program(folder, command)) {
            return program.type(input).finish();
        }
    }

    static JsonNode parse(String json) {
        try {
            return new ObjectMapper().readTree(json);
        } catch (IOException e) {
            throw new AssertionError("this is not JSON: " + json, e);
        }
    }

    private static Thread follow(BufferedReader reader, Consumer<Optional<String>> sink) {
        Thread thread = new Thread(() -> {
            try {
                reader.lines().forEach(line -> sink.accept(Optional.of(line)));
            } catch (UncheckedIOException e) {
                sink.accept(Optional.of("(" + e.getMessage() + ")"));
            }
            sink.accept(Optional.empty());
        });
        thread.setDaemon(true);
        thread.start();
        return thread;
    }

    public long pid() {
        return process.pid();
    }

    public Program type(String input) {
        try {
            process.getOutputStream().write(input.getBytes(UTF_8));
            process.getOutputStream().flush();
            return this;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** The output up to and with the next line that holds {@code text}. */
    public String await(String text) {
        StringBuilder seen = new StringBuilder();
        String line;
        do {
            line = nextLine()
                    .orElseThrow(
                            () -> new AssertionError("it ended without printing \"" + text + "\":\n" + seen + err));
            seen.append(line).append('\n');
        } while (!line.contains(text));
        return seen.toString();
    }

    public Exit finish() {
        try {
            process.getOutputStream().close();
            String out = Stream.generate(this::nextLine)
                    .takeWhile(Optional::isPresent)
                    .map(line -> line.get() + "\n")
                    .collect(joining());
            errReader.join();
            return new Exit(process.waitFor(), out, log());
        } catch (IOException | InterruptedException e) {
            throw new AssertionError(e);
        }
    }

    /** What it has written to standard error so far. */
    public String log() {
        return String.join("", err);
    }

    /** SIGTERM. */
    public Exit stop() {
        process.toHandle().destroy();
        return finish();
    }

    private Optional<String> nextLine() {
        try {
            return Optional.ofNullable(lines.poll(PATIENCE_SECONDS, SECONDS))
                    .orElseThrow(() -> new AssertionError("it has fallen silent:\n" + err));
        } catch (InterruptedException e) {
            throw new AssertionError(e);
        }
    }

    /** SIGKILL. */
    @Override
    public void close() {
        process.destroyForcibly().onExit().join();
    }
}
