package org.gbalab.protocol.aka;

import java.security.GeneralSecurityException;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import javax.crypto.Cipher;
import javax.crypto.spec.SecretKeySpec;
import org.gbalab.protocol.BadInputException;
import org.gbalab.protocol.Octets;
import org.gbalab.protocol.Secret;

/**
 * Milenage (TS 35.206 4.1).
 *
 * @param resLength how many octets of f2 are used, from 4 to 8
 */
public record Milenage(K k, Opc opc, Constants constants, int resLength) implements AkaAlgorithm {
    private static final int BLOCK = 16;
    private static final ThreadLocal<Cipher> AES = ThreadLocal.withInitial(Milenage::newCipher);

    /** The rotations r1 to r5, in bits, and the constants c1 to c5, which an operator may change (TS 35.206 5.3). */
    public record Constants(List<Integer> r, List<Octets> c) {
        public static final Constants STANDARD = new Constants(
                List.of(64, 0, 32, 64, 96),
                IntStream.of(0, 1, 2, 4, 8)
                        .mapToObj(c -> Octets.ofNumber(c, BLOCK))
                        .toList());

        public Constants {
            r = List.copyOf(r);
            c = List.copyOf(c);
            if (r.size() != 5 || r.stream().anyMatch(bits -> bits < 0 || bits > 127)) {
                throw new BadInputException("Milenage needs five rotations r, each from 0 to 127 bits");
            }
            if (c.size() != 5 || c.stream().anyMatch(constant -> constant.length() != BLOCK)) {
                throw new BadInputException("Milenage needs five constants c, each of 16 bytes");
            }
            Set<List<Object>> pairs = new HashSet<>();
            for (int i = 0; i < 5; i++) {
                if (!pairs.add(List.of(r.get(i), c.get(i)))) {
                    throw new BadInputException("the five Milenage pairs of r and c must all differ (TS 35.206 5.3)");
                }
            }
        }
    }

    public Milenage {
        requireBlock("K", k);
        requireBlock("OPc", opc);
        if (resLength < 4 || resLength > 8) {
            throw new BadInputException("a Milenage RES has 4 to 8 bytes, not " + resLength);
        }
    }

    public Milenage(K k, Opc opc) {
        this(k, opc, Constants.STANDARD, 8);
    }

    public static Opc deriveOpc(K k, Op op) {
        requireBlock("K", k);
        requireBlock("OP", op);
        return new Opc(op.octets().xor(encrypt(k, op.octets())));
    }

    @Override
    public Octets f1(Rand rand, Sqn sqn, Amf amf) {
        return out1(rand, sqn, amf).slice(0, 8);
    }

    @Override
    public Octets f1star(Rand rand, Sqn sqn, Amf amf) {
        return out1(rand, sqn, amf).slice(8);
    }

    @Override
    public Outputs f2345(Rand rand) {
        Octets temp = temp(rand);
        Octets out2 = out(2, temp);
        return new Outputs(out2.slice(8, 8 + resLength), out(3, temp), out(4, temp), out2.slice(0, 6));
    }

    @Override
    public Octets f5star(Rand rand) {
        return out(5, temp(rand)).slice(0, 6);
    }

    private Octets temp(Rand rand) {
        return encrypt(k, rand.octets().xor(opc.octets()));
    }

    private Octets out1(Rand rand, Sqn sqn, Amf amf) {
        Octets half = Octets.join(sqn.octets(), amf.octets());
        return encrypt(k, temp(rand).xor(mix(1, Octets.join(half, half)))).xor(opc.octets());
    }

    private Octets out(int i, Octets temp) {
        return encrypt(k, mix(i, temp)).xor(opc.octets());
    }

    /** {@code rot(input xor OPc, ri) xor ci}. */
    private Octets mix(int i, Octets input) {
        return rotateLeft(input.xor(opc.octets()), constants.r().get(i - 1))
                .xor(constants.c().get(i - 1));
    }

    private static Octets rotateLeft(Octets block, int bits) {
        byte[] rotated = new byte[BLOCK];
        for (int i = 0; i < BLOCK; i++) {
            int pair = (block.get((i + bits / 8) % BLOCK) << 8) | block.get((i + bits / 8 + 1) % BLOCK);
            rotated[i] = (byte) (pair >> (8 - bits % 8));
        }
        return Octets.copyOf(rotated);
    }

    private static Octets encrypt(K k, Octets block) {
        try {
            Cipher aes = AES.get();
            aes.init(Cipher.ENCRYPT_MODE, new SecretKeySpec(k.octets().toArray(), "AES"));
            return Octets.copyOf(aes.doFinal(block.toArray()));
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("AES-128 failed on one block", e);
        }
    }

    @SuppressWarnings("InsecureCryptoUsage") // The kernel function is the bare block cipher.
    private static Cipher newCipher() {
        try {
            return Cipher.getInstance("AES/ECB/NoPadding");
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("this JDK lacks AES", e);
        }
    }

    private static void requireBlock(String name, Secret key) {
        if (key.octets().length() != BLOCK) {
            throw new BadInputException("Milenage needs " + name + " of 16 bytes (32 hex digits), but it has "
                    + key.octets().length() + " bytes");
        }
    }
}
