package org.gbalab.net.internal.tls;

import org.bouncycastle.tls.AlertDescription;
import org.bouncycastle.tls.TlsFatalAlert;
import org.bouncycastle.tls.TlsFatalAlertReceived;
import org.gbalab.actors.internal.Futures;
import org.gbalab.protocol.LabException;
import org.gbalab.protocol.internal.Text;

/** A TLS connection that ended with an alert, or whose handshake did not finish. */
public final class TlsFailure extends LabException {
    private static final long serialVersionUID = 1L;

    private final String alert;

    TlsFailure(String message) {
        super(message);
        alert = "";
    }

    private TlsFailure(String message, String alert, Throwable cause) {
        super(message, cause);
        this.alert = alert;
    }

    static TlsFailure of(Throwable failure) {
        if (failure instanceof TlsFatalAlertReceived received) {
            String name = AlertDescription.getName(received.getAlertDescription());
            return new TlsFailure("the peer ended TLS with the alert " + name, name, failure);
        }
        String name = failure instanceof TlsFatalAlert sent ? AlertDescription.getName(sent.getAlertDescription()) : "";
        Throwable reason = failure.getCause() instanceof LabException cause ? cause : failure;
        return new TlsFailure("TLS failed: " + Text.printable(Futures.message(reason)), name, failure);
    }

    /** The alert's name as RFC 8446 6 has it, or nothing. */
    public String alert() {
        return alert;
    }
}
