package org.gbalab.lab.internal.monitor;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Optional;
import org.gbalab.store.internal.Json;

/**
 * The processor time that one process has used since it started.
 *
 * @param nodes those that run in it
 */
public record CpuTime(String process, List<String> nodes, Duration used) {
    /** Empty if the answer is from a release, or a system, that does not tell. */
    static Optional<CpuTime> read(JsonNode answer) {
        return Optional.of(answer)
                .filter(json -> json.has("micros"))
                .map(json -> new CpuTime(
                        json.path("process").asText(),
                        Json.list(json.path("nodes"), JsonNode::asText),
                        Duration.of(json.path("micros").asLong(), ChronoUnit.MICROS)));
    }
}
