package org.gbalab.protocol.aka;

import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;
import javax.crypto.Cipher;
import javax.crypto.ShortBufferException;
import javax.crypto.spec.SecretKeySpec;
import org.gbalab.protocol.Octets;
import org.jspecify.annotations.Nullable;

/** The arithmetic of TS 35.206 4.1, on each 128-bit block as two longs. An instance belongs to one thread. */
final class MilenageKernel {
    static final int BLOCK = 16;

    private static final ThreadLocal<MilenageKernel> OF_THIS_THREAD = ThreadLocal.withInitial(MilenageKernel::new);

    private final Cipher aes;
    private final ByteBuffer in = ByteBuffer.allocate(4 * BLOCK);
    private final ByteBuffer out = ByteBuffer.allocate(4 * BLOCK);
    private @Nullable K scheduled;
    private Milenage.Constants constants = Milenage.Constants.STANDARD;
    private long opcHigh;
    private long opcLow;
    private long tempHigh;
    private long tempLow;

    @SuppressWarnings("InsecureCryptoUsage") // The kernel function is the bare block cipher.
    private MilenageKernel() {
        try {
            aes = Cipher.getInstance("AES/ECB/NoPadding");
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("this JDK lacks AES", e);
        }
    }

    /** This thread's kernel, with TEMP for this RAND. It holds until the thread's next call. */
    static MilenageKernel start(Milenage keys, Rand rand) {
        MilenageKernel kernel = keyed(keys.k());
        kernel.constants = keys.constants();
        kernel.opcHigh = keys.opc().octets().longAt(0);
        kernel.opcLow = keys.opc().octets().longAt(8);
        kernel.in
                .clear()
                .putLong(rand.octets().longAt(0) ^ kernel.opcHigh)
                .putLong(rand.octets().longAt(8) ^ kernel.opcLow);
        kernel.encrypt();
        kernel.tempHigh = kernel.out.getLong(0);
        kernel.tempLow = kernel.out.getLong(8);
        return kernel;
    }

    static Octets encrypt(K k, Octets block) {
        MilenageKernel kernel = keyed(k);
        kernel.in.clear().put(block.toArray());
        kernel.encrypt();
        return kernel.output(0, 0, BLOCK);
    }

    /** The key schedule costs more than a whole vector, so it is kept while the key is the same. */
    @SuppressWarnings("ReferenceEquality") // An equal key in another object only costs that schedule.
    private static MilenageKernel keyed(K k) {
        MilenageKernel kernel = OF_THIS_THREAD.get();
        if (kernel.scheduled != k) {
            try {
                kernel.aes.init(
                        Cipher.ENCRYPT_MODE, new SecretKeySpec(k.octets().toArray(), "AES"));
            } catch (GeneralSecurityException e) {
                throw new IllegalStateException("AES refuses a key of 128 bits", e);
            }
            kernel.scheduled = k;
        }
        return kernel;
    }

    /** Queues OUT1. */
    MilenageKernel first(Sqn sqn, Amf amf) {
        long half = (sqn.value() << 16) | amf.octets().toNumber();
        return queue(1, half, half, tempHigh, tempLow);
    }

    /** Queues one of OUT2 to OUT5. */
    MilenageKernel then(int i) {
        return queue(i, tempHigh, tempLow, 0, 0);
    }

    /** {@code rot(input xor OPc, ri) xor ci xor mask}. */
    private MilenageKernel queue(int i, long inputHigh, long inputLow, long maskHigh, long maskLow) {
        int bits = constants.r().get(i - 1);
        Octets c = constants.c().get(i - 1);
        long high = bits < 64 ? inputHigh ^ opcHigh : inputLow ^ opcLow;
        long low = bits < 64 ? inputLow ^ opcLow : inputHigh ^ opcHigh;
        int shift = bits % 64;
        in.putLong((shift == 0 ? high : (high << shift) | (low >>> (64 - shift))) ^ c.longAt(0) ^ maskHigh);
        in.putLong((shift == 0 ? low : (low << shift) | (high >>> (64 - shift))) ^ c.longAt(8) ^ maskLow);
        return this;
    }

    /** Computes all that is queued, in one pass of the cipher. */
    MilenageKernel run() {
        for (int at = encrypt() - BLOCK; at >= 0; at -= BLOCK) {
            out.putLong(at, out.getLong(at) ^ opcHigh).putLong(at + 8, out.getLong(at + 8) ^ opcLow);
        }
        return this;
    }

    /** Part of a result. They count from 0, in the order in which they were queued. */
    Octets output(int block, int from, int to) {
        return Octets.copyOf(out.array(), block * BLOCK + from, block * BLOCK + to);
    }

    private int encrypt() {
        try {
            int length = aes.update(in.array(), 0, in.position(), out.array(), 0);
            in.clear();
            return length;
        } catch (ShortBufferException e) {
            throw new IllegalStateException("AES gives more than it takes", e);
        }
    }
}
