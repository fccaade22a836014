package org.gbalab.protocol.internal.files;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import org.gbalab.protocol.Octets;
import org.gbalab.protocol.internal.apdu.Pin;
import org.gbalab.protocol.internal.apdu.Tlv;

/** Which keys guard a directory, and which of them are enabled: the template {@code C6} (TS 102 221 9.5.2). */
public record PinStatus(List<Entry> keys) {
    public static final PinStatus NONE = new PinStatus(List.of());

    /** One key. {@code inUse} is the usage qualifier: whether the universal PIN stands in for a disabled PIN. */
    public record Entry(int reference, boolean enabled, boolean inUse) {}

    static PinStatus parse(Tlv template) {
        Octets enabled = Tlv.require(template.children(), 0x90).value();
        List<Entry> keys = new ArrayList<>();
        boolean inUse = false;
        for (Tlv object : template.children()) {
            if (object.tag() == 0x95) {
                inUse = object.value().equals(Octets.of(0x08));
            } else if (object.tag() == 0x83) {
                int i = keys.size();
                boolean isEnabled = i / 8 < enabled.length() && (enabled.get(i / 8) & (0x80 >> (i % 8))) != 0;
                keys.add(new Entry((int) object.value().toNumber(), isEnabled, inUse));
                inUse = false;
            }
        }
        return new PinStatus(List.copyOf(keys));
    }

    Tlv encode() {
        List<Tlv> objects = new ArrayList<>();
        int[] enabled = new int[Math.max(1, (keys.size() + 7) / 8)];
        for (int i = 0; i < keys.size(); i++) {
            Entry key = keys.get(i);
            enabled[i / 8] |= key.enabled() ? 0x80 >> (i % 8) : 0;
            if (key.reference() == Pin.UNIVERSAL) {
                objects.add(Tlv.ofOctet(0x95, key.inUse() ? 0x08 : 0x00));
            }
            objects.add(Tlv.ofOctet(0x83, key.reference()));
        }
        objects.add(0, new Tlv(0x90, Octets.of(enabled)));
        return new Tlv(0xC6, Tlv.encodeAll(objects));
    }

    /** The key that a user must present, if any: the application's PIN, or the universal PIN in its place (9.3.1). */
    public OptionalInt requiredKey() {
        Optional<Entry> required = applicationPin()
                .filter(Entry::enabled)
                .or(() -> universalPin().filter(key -> key.enabled() && key.inUse()));
        return required.stream().mapToInt(Entry::reference).findFirst();
    }

    /** 0 when the universal PIN replaces the application's or both are disabled; otherwise 1 (9.3.1). */
    public int securityEnvironment() {
        boolean pinEnabled = applicationPin().filter(Entry::enabled).isPresent();
        return !pinEnabled
                        && universalPin()
                                .filter(key -> key.inUse() || !key.enabled())
                                .isPresent()
                ? 0
                : 1;
    }

    private Optional<Entry> applicationPin() {
        return keys.stream()
                .filter(key -> Pin.isApplicationPin(key.reference()))
                .findFirst();
    }

    private Optional<Entry> universalPin() {
        return keys.stream().filter(key -> key.reference() == Pin.UNIVERSAL).findFirst();
    }
}
