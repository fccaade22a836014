package org.gbalab.store.internal;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.PushbackReader;
import java.io.Reader;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import org.gbalab.protocol.BadInputException;
import org.gbalab.protocol.Octets;

/** Reads text as editors save it: UTF-8 with or without a byte-order mark, or UTF-16. */
public final class TextFiles {
    public static final int MAX_BYTES = 1024 * 1024;

    private static final int BYTE_ORDER_MARK = 0xFEFF;

    private TextFiles() {}

    /** A whole small file, with every line ended by LF. Bytes of a legacy code page become U+FFFD. */
    public static String read(Path file) {
        StringWriter text = new StringWriter();
        try (Reader reader = reader(new ByteArrayInputStream(readBytes(file).toArray()))) {
            reader.transferTo(text);
        } catch (IOException e) {
            throw unreadable(file, e);
        }
        return text.toString().replace("\r\n", "\n").replace('\r', '\n');
    }

    public static Octets readBytes(Path file) {
        try (InputStream in = Files.newInputStream(file)) {
            byte[] bytes = in.readNBytes(MAX_BYTES + 1);
            if (bytes.length > MAX_BYTES) {
                throw new BadInputException(file + " is larger than the limit of 1 MiB");
            }
            return Octets.copyOf(bytes);
        } catch (IOException e) {
            throw unreadable(file, e);
        }
    }

    /** Looks no further ahead than two bytes, and not past a line's end, so it suits a pipe or a keyboard. */
    public static Reader reader(InputStream stream) throws IOException {
        BufferedInputStream in = new BufferedInputStream(stream);
        in.mark(2);
        int first = in.read();
        int second = first == '\n' ? -1 : in.read();
        in.reset();
        Charset charset = UTF_8;
        if ((first == 0xFF && second == 0xFE) || (first > 0 && second == 0)) {
            charset = UTF_16LE;
        } else if ((first == 0xFE && second == 0xFF) || (first == 0 && second > 0)) {
            charset = UTF_16BE;
        }
        PushbackReader reader = new PushbackReader(new InputStreamReader(in, charset));
        int character = reader.read();
        if (character >= 0 && character != BYTE_ORDER_MARK) {
            reader.unread(character);
        }
        return reader;
    }

    /** A text that ships in the jar. */
    public static Optional<String> resource(Class<?> owner, String name) {
        try (InputStream in = owner.getResourceAsStream(name)) {
            return in == null ? Optional.empty() : Optional.of(new String(in.readAllBytes(), UTF_8));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static BadInputException unreadable(Path file, IOException cause) {
        return new BadInputException("cannot read " + file + ": " + PrivateFiles.reason(cause), cause);
    }
}
