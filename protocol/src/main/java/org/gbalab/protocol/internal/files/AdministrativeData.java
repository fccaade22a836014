package org.gbalab.protocol.internal.files;

import org.gbalab.protocol.Octets;
import org.gbalab.protocol.internal.OctetReader;

/**
 * EF_AD (TS 31.103 4.2.5, TS 31.102 4.2.18).
 *
 * @param mncLength stated by a USIM alone; zero if it is absent
 */
public record AdministrativeData(int mode, int additionalInformation, int mncLength) {
    static final Coding<AdministrativeData> CODING = Coding.of(AdministrativeData::encode, AdministrativeData::decode);

    private static AdministrativeData decode(Octets octets) {
        OctetReader reader = new OctetReader("the file", octets);
        return new AdministrativeData(
                reader.octet(),
                reader.number(2),
                reader.remaining() > 0 && reader.peek() != 0xFF ? reader.octet() & 0x0F : 0);
    }

    private Octets encode() {
        return Octets.join(
                Octets.of(mode),
                Octets.ofNumber(additionalInformation, 2),
                mncLength == 0 ? Octets.EMPTY : Octets.of(mncLength));
    }

    @Override
    public String toString() {
        String operation = switch (mode) {
            case 0x00, 0x01 -> "normal operation";
            case 0x80, 0x81 -> "type approval";
            case 0x02 -> "maintenance";
            default -> "mode " + Octets.of(mode);
        };
        return mncLength == 0 ? operation : operation + ", MNC of " + mncLength + " digits";
    }
}
