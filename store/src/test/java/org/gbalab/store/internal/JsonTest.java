package org.gbalab.store.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;

class JsonTest {
    @Test
    void textIsWhatATreeWouldPrint() {
        Map<String, String> fields =
                new TreeMap<>(Map.of("", "", "a\"b", "c\\d", "line", "1\n2\0", "plain", "jo@exämple.org"));

        assertThat(Json.text(fields)).isEqualTo(Json.object(fields).toString());
        assertThat(Json.text(Map.of())).isEqualTo("{}");
    }
}
