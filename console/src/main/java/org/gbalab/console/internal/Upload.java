package org.gbalab.console.internal;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.TextNode;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.Base64;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.gbalab.lab.internal.LabRuntime;
import org.gbalab.protocol.BadInputException;
import org.gbalab.protocol.internal.Fields;
import org.gbalab.store.internal.Json;
import org.gbalab.store.internal.PrivateFiles;
import org.gbalab.subscribers.internal.Intake;
import org.gbalab.subscribers.internal.transfer.Import;
import org.gbalab.subscribers.internal.transfer.Reading;

/** A file of subscribers, in base64 under {@code content}, with the options of {@code subscriber import}. */
record Upload(LabRuntime lab, Fields request) {
    /** In base64, this still fits into the body that a listener takes. */
    static final int MAX_BYTES = 750 * 1024;

    private static final Set<String> FOR_READING = Set.of("mncLength", "gba", "macHash", "sqnBase", "op");
    private static final Set<String> FOR_INTAKE = Set.of("profile", "existing", "allowLowerSqn");

    JsonNode run() {
        request.requireOnly(Stream.of(FOR_READING, FOR_INTAKE, Set.of("content", "shortImsis"))
                .flatMap(Set::stream)
                .collect(Collectors.toSet()));
        byte[] content = request.required("content", Upload::decode);
        Import done = TemporaryFile.use(file -> {
            try (OutputStream out = PrivateFiles.create(file)) {
                out.write(content);
            }
            return take(file);
        });
        return done.summary()
                .toJson()
                .put("format", done.format())
                .put("read", done.subscribers())
                .set("notes", Json.array(done.notes(), TextNode::new));
    }

    private static byte[] decode(String base64) {
        byte[] content;
        try {
            content = Base64.getDecoder().decode(base64);
        } catch (IllegalArgumentException e) {
            throw new BadInputException("it is not base64", e);
        }
        if (content.length > MAX_BYTES) {
            throw new BadInputException("the console takes a file of at most " + MAX_BYTES / 1024
                    + " KiB; \"gbalab subscriber import\" takes a larger one");
        }
        return content;
    }

    private Import take(Path file) {
        Fields options = new Fields(Map.of("existing", "merge"))
                .plus(request.only(FOR_INTAKE).toMap());
        Reading.ShortImsis shortImsis =
                request.choice("shortImsis", Reading.ShortImsis.class).orElse(Reading.ShortImsis.REFUSE);
        return lab.administer(administration -> {
            try (Intake intake = administration.intake(options)) {
                return Import.run(
                        file,
                        intake,
                        request.only(FOR_READING),
                        lab.context().settings().plmn(),
                        shortImsis,
                        read -> {});
            } catch (BadInputException e) {
                // The temporary file's name would mean nothing to the user.
                throw new BadInputException(String.valueOf(e.getMessage()).replace(file.toString(), "the file"), e);
            }
        });
    }
}
