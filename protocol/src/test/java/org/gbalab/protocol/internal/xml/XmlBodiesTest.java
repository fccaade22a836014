package org.gbalab.protocol.internal.xml;

import static java.nio.charset.StandardCharsets.UTF_16;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;
import static org.gbalab.protocol.Octets.hex;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.gbalab.protocol.BadInputException;
import org.gbalab.protocol.Examples;
import org.gbalab.protocol.Octets;
import org.gbalab.protocol.gba.ApplicationPair;
import org.gbalab.protocol.gba.Btid;
import org.gbalab.protocol.gba.CounterLimit;
import org.gbalab.protocol.gba.GbaMode;
import org.gbalab.protocol.gba.Iccid;
import org.gbalab.protocol.gba.Impi;
import org.gbalab.protocol.gba.KsLocal;
import org.gbalab.protocol.gba.MacHash;
import org.gbalab.protocol.gba.RandX;
import org.gbalab.protocol.gba.TerminalId;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class XmlBodiesTest {
    private static final String REQUEST = """
            <?xml version="1.0"?>
            <k:keyestUICCKeyRequest xmlns:k="urn:3GPP:metadata:2005:Keyest:UICCKeyRequest" ICCID="98000101000000000062">
              <k:BTID> a+/==@bsf.example </k:BTID> <k:TERMINALID>4A:09</k:TERMINALID>
              <k:TERMINALAPPLIID>platform</k:TERMINALAPPLIID> <k:UICCAPPLIID>706C6174666F726D</k:UICCAPPLIID>
              <k:RANDX>01</k:RANDX> <k:Unknown/>
            </k:keyestUICCKeyRequest>""";

    private static final KeyRequest EXPECTED = new KeyRequest(
            new Btid("a+/==@bsf.example"),
            new TerminalId(hex("4a09")),
            new Iccid(hex("98000101000000000062")),
            ApplicationPair.PLATFORM,
            new RandX(hex("01")));

    @Test
    void aKeyRequestReadsTheSameHoweverItWasSaved() {
        String iccidAsElement = REQUEST.replace(" ICCID=\"98000101000000000062\"", "")
                .replace("<k:Unknown/>", "<k:ICCID>98000101000000000062</k:ICCID>");
        for (Octets body : List.of(
                Octets.utf8(REQUEST),
                Octets.utf8("\ufeff" + REQUEST),
                Octets.utf8("\r\n" + REQUEST),
                Octets.copyOf(REQUEST.getBytes(UTF_16)),
                Octets.utf8(iccidAsElement),
                EXPECTED.encode())) {
            assertThat(KeyRequest.parse(body)).isEqualTo(EXPECTED);
        }
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "ICCID=|X=|the ICCID is missing",
                ">01<|>0102030405060708090a0b0c0d0e0f1011<|RANDX: RANDx must be 1 to 16 bytes",
                "4A:09|0102030405060708090a0b|TERMINALID: a Terminal_ID must be 1 to 10 bytes",
                "<k:Unknown/>|<k:RANDX>02</k:RANDX>|RANDX occurs 2 times",
                "<k:Unknown/>|<k:ICCID>01</k:ICCID>|differ",
                "<k:Unknown/>|<k:Unknown>|malformed at line 6",
                "?>|?><!DOCTYPE x [<!ENTITY e \"e\">]>|DTD (DOCTYPE) is refused"
            })
    void aBadKeyRequestIsRefusedWithItsCause(String from, String to, String cause) {
        assertThatThrownBy(() -> KeyRequest.parse(Octets.utf8(REQUEST.replace(from, to))))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(cause);
    }

    @Test
    void depthAndSizeAreLimited() {
        assertThatThrownBy(() -> XmlParser.parse(Octets.utf8("<a>".repeat(33)), "a"))
                .hasMessageContaining("at most 32 deep");
        assertThatThrownBy(() -> XmlParser.parse(Octets.repeat(' ', 65537), "a"))
                .hasMessageContaining("at most 65536 bytes");
        assertThat(XmlParser.parse(Octets.utf8("<a>x</a>"), "a").text())
                .as("the parser still works")
                .isEqualTo("x");
    }

    @ParameterizedTest
    @ValueSource(strings = {"3600", "2030-01-01T01:00:00Z", "2030-01-01T02:00:00.000+01:00", "2030-01-01T01:00:00"})
    void aKeyLifetimeIsSecondsOrATime(String lifetime) {
        KeyResponse sent = new KeyResponse(
                Examples.BTID, new KsLocal(Octets.repeat(1, 32)), lifetime, new CounterLimit(Octets.repeat(2, 16)));
        assertThat(KeyResponse.parse(sent.encode()).expires(Instant.parse("2030-01-01T00:00:00Z")))
                .isEqualTo("2030-01-01T01:00:00Z");
    }

    @Test
    void aGussKeepsEverythingAndItsTextStaysText() {
        Uss uss = new Uss("6", 6, Optional.of("a\"b"), List.of("sip:</uid>&@x"), List.of(1, 2), Uss.KeyChoice.UICC);
        Guss guss = new Guss(
                Optional.of(GbaMode.U),
                Optional.of(MacHash.SHA256),
                Optional.of(Duration.ofHours(1)),
                List.of(uss),
                Optional.of(Instant.EPOCH));
        assertThat(Guss.parse(guss.encode(new Impi("<\"@x")))).isEqualTo(guss);
    }

    @Test
    void aGussNeedsNoNamespaceCardTypeOrFlags() {
        Guss guss = Guss.parse(
                Octets.utf8("<guss><ussList><uss id='17' type='6'><uids><uid>u</uid></uids></uss></ussList></guss>"));
        assertThat(guss.mode()).isEmpty();
        assertThat(guss.ussList())
                .extracting(Uss::gsid, Uss::type, Uss::uids)
                .containsExactly(tuple("17", 6, List.of("u")));
    }

    /** A line break after the root changes nothing but takes the body past the short cut, to the XML parser. */
    @ParameterizedTest
    @ValueSource(strings = {"I1U8vpY3qJ0hiuZNrke/NQ==@bsf.example.org", "a&b<c@example.org", "zo\u00eb@example.org"})
    void theUsualBootstrappingInfoReadsAsItDoesThroughTheParser(String btid) {
        BootstrappingInfo info = BootstrappingInfo.of(new Btid(btid), Instant.parse("2030-01-01T00:00:00Z"));

        assertThat(BootstrappingInfo.parse(info.encode()))
                .isEqualTo(BootstrappingInfo.parse(Octets.join(info.encode(), Octets.utf8("\n"))))
                .isEqualTo(info);
    }
}
