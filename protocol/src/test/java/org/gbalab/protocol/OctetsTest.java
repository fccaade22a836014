package org.gbalab.protocol;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.gbalab.protocol.Octets.hex;

import org.gbalab.protocol.aka.Ck;
import org.gbalab.protocol.aka.Ik;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class OctetsTest {
    @ParameterizedTest
    @ValueSource(strings = {"00a4ff", "00 A4 FF", "00:a4:Ff", "0x00A4FF", " 00a4\u00a0ff\r\n"})
    void hexIsReadAsPeopleWriteIt(String text) {
        assertThat(hex(text)).isEqualTo(Octets.of(0x00, 0xA4, 0xFF));
    }

    @Test
    void badHexIsRefusedWithoutRepeatingIt() {
        assertThatThrownBy(() -> hex("465b5ce8x1")).hasMessage("character 9 is not a hex digit (0-9, a-f)");
        assertThatThrownBy(() -> hex("465")).hasMessageContaining("there are 3");
    }

    @Test
    void keysDoNotPrintThemselves() {
        assertThat(Examples.VECTOR + " " + Examples.MILENAGE + " " + Examples.KS
                        + Examples.MILENAGE.f2345(Examples.RAND))
                .doesNotContain(
                        Examples.VECTOR.ck().toHex(),
                        Examples.VECTOR.xres().toHex(),
                        Examples.MILENAGE.k().toHex(),
                        Examples.MILENAGE.opc().toHex());
    }

    @Test
    void valuesOfDifferentTypesDiffer() {
        Object ck = new Ck(Octets.repeat(1, 16));
        assertThat(ck).isEqualTo(new Ck(Octets.repeat(1, 16))).isNotEqualTo(new Ik(Octets.repeat(1, 16)));
    }
}
