package org.gbalab.uicc.internal;

import java.util.Optional;
import org.gbalab.protocol.aka.AkaAlgorithm;
import org.gbalab.protocol.aka.Sqn;
import org.gbalab.protocol.gba.GbaMode;
import org.gbalab.protocol.gba.Iccid;
import org.gbalab.protocol.gba.Impi;
import org.gbalab.protocol.gba.Imsi;
import org.gbalab.protocol.gba.MacHash;
import org.gbalab.protocol.internal.apdu.Pin;

/**
 * What makes a card one subscriber's.
 *
 * @param sqn the AuC's counter; the card starts just below it
 * @param gba under {@code ME} the card has no GBA services, or the ME would choose GBA_U
 * @param pin if empty, the PIN is disabled
 * @param keyCenter the name for EF_NAFKCA
 */
public record CardOrder(
        Imsi imsi,
        int mncLength,
        Impi impi,
        Iccid iccid,
        AkaAlgorithm algorithm,
        MacHash macHash,
        Sqn sqn,
        GbaMode gba,
        Optional<Pin> pin,
        String keyCenter) {}
