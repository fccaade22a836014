package org.gbalab.nafkc.internal;

import java.util.concurrent.CompletionStage;
import org.gbalab.protocol.internal.diameter.NafKeyRequest;

/** The BSF, as a NAF sees it. */
public interface KeySource {
    /** The values of the setting {@code interface}. */
    enum Interface {
        ZN,
        NBSP
    }

    /** The stage never fails. */
    CompletionStage<KeyLookup> ask(NafKeyRequest request);
}
