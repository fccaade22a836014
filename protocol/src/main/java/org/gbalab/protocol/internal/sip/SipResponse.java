package org.gbalab.protocol.internal.sip;

import org.gbalab.protocol.Octets;
import org.gbalab.protocol.internal.Text;
import org.gbalab.protocol.internal.http.Headers;

/** A response (RFC 3261 7.2). */
public record SipResponse(int status, String reason, Headers headers, Octets body) implements SipMessage {
    static String reasonFor(int status) {
        return switch (status) {
            case 200 -> "OK";
            case 400 -> "Bad Request";
            case 401 -> "Unauthorized";
            case 403 -> "Forbidden";
            case 405 -> "Method Not Allowed";
            case 416 -> "Unsupported URI Scheme";
            case 420 -> "Bad Extension";
            case 423 -> "Interval Too Brief";
            case 481 -> "Call/Transaction Does Not Exist";
            case 500 -> "Server Internal Error";
            case 501 -> "Not Implemented";
            case 503 -> "Service Unavailable";
            default -> "";
        };
    }

    public SipResponse plus(String header, String value) {
        return new SipResponse(status, reason, headers.plus(header, value), body);
    }

    @Override
    public Octets encode() {
        return headers.with("Content-Length", Integer.toString(body.length()))
                .encode(VERSION + " " + status + " " + reason, body);
    }

    /** The status and, if there is a Warning, its text. */
    @Override
    public String toString() {
        String warning = headers.first("Warning")
                .map(value -> ": "
                        + Headers.fromWire(value)
                                .replaceFirst("^[^\"]*\"(.*)\"$", "$1")
                                .replace("\\\"", "\""))
                .orElse("");
        return Text.printable(Text.shorten(status + " " + reason + warning, 300));
    }
}
