package org.gbalab.testcontainers;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;

/** The JDK's HTTP client, on a new connection each time. */
final class Web {
    private Web() {}

    static HttpResponse<String> get(String url, String authorization) {
        try {
            return HttpClient.newBuilder()
                    .version(HttpClient.Version.HTTP_1_1)
                    .proxy(HttpClient.Builder.NO_PROXY)
                    .build()
                    .send(
                            HttpRequest.newBuilder(URI.create(url))
                                    .header("Authorization", authorization)
                                    .timeout(Duration.ofSeconds(30))
                                    .build(),
                            HttpResponse.BodyHandlers.ofString());
        } catch (IOException | InterruptedException e) {
            throw new AssertionError(url, e);
        }
    }

    /** The status of a demo subscriber's first request on Ub. */
    static int identify(String address) {
        return get(
                        "http://" + address + "/",
                        "Digest username=\"001019990000002@ims.mnc001.mcc001.3gppnetwork.org\", realm=\"\", nonce=\"\", uri=\"/\", response=\"\"")
                .statusCode();
    }

    static String text(InetSocketAddress address) {
        return address.getHostString() + ":" + address.getPort();
    }
}
