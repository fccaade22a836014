package org.gbalab.ue.internal.card;

import org.gbalab.actors.internal.trace.Link;
import org.gbalab.actors.internal.trace.Party;
import org.gbalab.actors.internal.trace.ReferencePoint;
import org.gbalab.actors.internal.trace.Trace;
import org.gbalab.actors.internal.trace.TraceEvent;
import org.gbalab.protocol.Octets;
import org.gbalab.protocol.internal.Dissection;
import org.gbalab.protocol.internal.apdu.ApduDissector;
import org.gbalab.protocol.internal.apdu.CardLink;

/** Puts every APDU into the trace. */
public final class TracedLink implements CardLink {
    private static final Link LINK = new Link(Party.ME, Party.UICC, ReferencePoint.APDU);

    private final CardLink card;
    private final Trace trace;
    private ApduDissector dissector = new ApduDissector();

    public TracedLink(CardLink card, Trace trace) {
        this.card = card;
        this.trace = trace;
    }

    @Override
    public Octets reset() {
        Octets atr = card.reset();
        dissector = new ApduDissector();
        trace.note(
                Party.UICC,
                ReferencePoint.APDU,
                () -> new Dissection.Builder()
                        .field("ATR", atr)
                        .build("power on: the card answers with its ATR", "TS 102 221 6.3"));
        return atr;
    }

    @Override
    public Octets transmit(Octets command) {
        trace.message(TraceEvent.Kind.REQUEST, LINK, () -> command, () -> dissector.command(command));
        Octets response = card.transmit(command);
        trace.message(TraceEvent.Kind.RESPONSE, LINK, () -> response, () -> dissector.response(response));
        return response;
    }

    @Override
    public void close() {
        card.close();
    }
}
