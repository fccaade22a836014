package org.gbalab.net.internal.sip;

import java.util.concurrent.CompletionStage;
import org.gbalab.protocol.BadInputException;
import org.gbalab.protocol.internal.sip.SipRequest;
import org.gbalab.protocol.internal.sip.SipResponse;

/** Answers requests that have their mandatory headers. It must not block. A {@link BadInputException} from it becomes a 400. */
public interface SipHandler {
    CompletionStage<SipResponse> handle(SipRequest request);
}
