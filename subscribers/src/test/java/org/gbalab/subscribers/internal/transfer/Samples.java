package org.gbalab.subscribers.internal.transfer;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.gbalab.protocol.internal.Fields;
import org.gbalab.protocol.internal.subscriber.Plmn;
import org.gbalab.store.internal.TextFiles;
import org.gbalab.subscribers.internal.Intake;

/** Invented files, and a way to read them without a lab. */
final class Samples {
    static final String IMSI = "001010000000001";
    static final String K = "000102030405060708090a0b0c0d0e0f";
    static final String OPC = "101112131415161718191a1b1c1d1e1f";

    record Result(String format, List<Map<String, String>> subscribers, String notes, List<String> unused) {
        Map<String, String> first() {
            return subscribers.get(0);
        }
    }

    private Samples() {}

    /** A resource's name, or else the text itself, with $I, $K and $C for IMSI, K and OPc, ~ for a line end and ` for a quote. */
    static String text(String sample) {
        return sample.matches("[\\w-]+\\.\\w+")
                ? TextFiles.resource(Samples.class, "/subscribers/" + sample).orElseThrow()
                : sample.replace("$I", IMSI)
                        .replace("$K", K)
                        .replace("$C", OPC)
                        .replace('~', '\n')
                        .replace('`', '"');
    }

    static Result read(Path folder, String sample, Map<String, String> options) {
        return read(folder, text(sample).getBytes(UTF_8), options);
    }

    static Result read(Path folder, byte[] content, Map<String, String> options) {
        List<Map<String, String>> found = new ArrayList<>();
        Reading reading = new Reading(
                new Fields(options),
                Plmn.TEST,
                Reading.ShortImsis.REFUSE,
                fields -> found.add(fields.without(Set.of(Intake.ORIGIN)).toMap()));
        String format = SubscriberFile.read(save(folder, content), reading);
        return new Result(format, found, String.join("\n", reading.notes()), reading.unusedFields());
    }

    /** Under a name that says nothing, since the content decides. */
    static Path save(Path folder, byte[] content) {
        try {
            return Files.write(folder.resolve("input"), content);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
