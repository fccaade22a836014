package org.gbalab.net.internal.tls;

import java.util.List;
import org.bouncycastle.tls.CipherSuite;

/** The suites on offer, best first. All encrypt: TS 33.110 F.1.2 and F.2.2 forbid NULL ciphers. */
final class CipherSuites {
    /** SHA-256 comes first, because an external PSK works with that hash alone (RFC 8446 4.2.11). */
    static final List<Integer> TLS_1_3 = List.of(
            CipherSuite.TLS_AES_128_GCM_SHA256,
            CipherSuite.TLS_CHACHA20_POLY1305_SHA256,
            CipherSuite.TLS_AES_256_GCM_SHA384);

    /** Wireshark 4.0 can decrypt the first, but not the second. The last has no forward secrecy. It is there for clients that can use none of the others. */
    static final List<Integer> PSK = List.of(
            CipherSuite.TLS_ECDHE_PSK_WITH_CHACHA20_POLY1305_SHA256,
            CipherSuite.TLS_ECDHE_PSK_WITH_AES_128_GCM_SHA256,
            CipherSuite.TLS_ECDHE_PSK_WITH_AES_256_GCM_SHA384,
            CipherSuite.TLS_DHE_PSK_WITH_AES_128_GCM_SHA256,
            CipherSuite.TLS_PSK_WITH_AES_128_GCM_SHA256);

    static final List<Integer> ECDSA = List.of(
            CipherSuite.TLS_ECDHE_ECDSA_WITH_AES_128_GCM_SHA256,
            CipherSuite.TLS_ECDHE_ECDSA_WITH_AES_256_GCM_SHA384,
            CipherSuite.TLS_ECDHE_ECDSA_WITH_CHACHA20_POLY1305_SHA256);
    static final List<Integer> RSA = List.of(
            CipherSuite.TLS_ECDHE_RSA_WITH_AES_128_GCM_SHA256, CipherSuite.TLS_ECDHE_RSA_WITH_AES_256_GCM_SHA384);

    private CipherSuites() {}

    static int[] join(List<List<Integer>> groups) {
        return groups.stream().flatMap(List::stream).mapToInt(Integer::intValue).toArray();
    }
}
