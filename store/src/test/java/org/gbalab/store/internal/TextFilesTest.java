package org.gbalab.store.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TextFilesTest {
    @ParameterizedTest
    @CsvSource({"UTF-8, false", "UTF-8, true", "UTF-16LE, true", "UTF-16BE, true", "UTF-16LE, false"})
    void textReadsTheSameInAnyEncoding(String charset, boolean mark, @TempDir Path folder) throws IOException {
        Path file = Files.writeString(
                folder.resolve("f"), (mark ? "\ufeff" : "") + "a = é\r\nb\r\n", Charset.forName(charset));
        assertThat(TextFiles.read(file)).isEqualTo("a = é\nb\n");
    }
}
