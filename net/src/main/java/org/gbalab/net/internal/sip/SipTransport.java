package org.gbalab.net.internal.sip;

import org.gbalab.actors.internal.trace.Link;
import org.gbalab.actors.internal.trace.Trace;
import org.gbalab.actors.internal.trace.TraceEvent;
import org.gbalab.protocol.Octets;
import org.gbalab.protocol.internal.sip.SipDissector;
import org.gbalab.protocol.internal.sip.SipMessage;
import org.gbalab.protocol.internal.sip.SipRequest;

/** How SIP travels. */
public enum SipTransport {
    UDP,
    TCP;

    void trace(Trace trace, Link link, SipMessage message, Octets raw) {
        trace.message(
                message instanceof SipRequest ? TraceEvent.Kind.REQUEST : TraceEvent.Kind.RESPONSE,
                link,
                () -> raw,
                () -> SipDissector.describe(message, raw, name()));
    }
}
