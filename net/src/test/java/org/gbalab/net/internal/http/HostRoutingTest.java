package org.gbalab.net.internal.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.util.List;
import org.gbalab.protocol.internal.http.HttpRequest;
import org.gbalab.trace.internal.ReferencePoint;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HostRoutingTest {
    private final HostRouting routing =
            new HostRouting(List.of("xcap.example", "bsf.naf.example"), List.of("boot.example"));

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "XCAP.example:80 | Digest username=\"a@b\", realm=\"b\" | UA",
                "bsf.naf.example | '' | UA",
                "boot.example | '' | UB",
                "bsf.mnc070.mcc999.pub.3gppnetwork.org | '' | UB",
                "192.0.2.1 | Digest username=\"a@b\", realm=\"b\", nonce=\"\" | UB",
                "192.0.2.1 | Digest username=\"a@b\", realm=\"3GPP-bootstrapping-uicc@xcap.example\" | UA",
                "192.0.2.1 | Digest username=\"open | UA",
                "192.0.2.1 | '' | UA"
            })
    void theNameDecidesAndOtherwiseTheCredentials(String host, String authorization, String expected) {
        HttpRequest request = HttpRequest.of("GET", host, "/");
        assertThat(routing.interfaceOf(
                        authorization.isEmpty() ? request : request.with("Authorization", authorization)))
                .isEqualTo(expected.equals("UB") ? ReferencePoint.UB : ReferencePoint.UA);
    }

    @Test
    void theRepairOfAutsLeavesABodyForTheNafAlone() {
        String broken = "auts=\"" + "A".repeat(20) + "\n\"";
        String get = "GET / HTTP/1.1\r\nAuthorization: " + broken + "\r\n\r\n";
        String put = "PUT / HTTP/1.1\r\nContent-Length: 28\r\n\r\n" + broken;
        ByteBuffer bytes = ByteBuffer.wrap((get + get + put).getBytes(UTF_8));

        new AutsRepair().repair(bytes, 0);

        assertThat(new String(bytes.array(), UTF_8))
                .isEqualTo(get.replace("A\n", "A ").repeat(2) + put);
    }
}
