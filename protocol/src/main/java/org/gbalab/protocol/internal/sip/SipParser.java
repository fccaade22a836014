package org.gbalab.protocol.internal.sip;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNullElse;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.gbalab.protocol.BadInputException;
import org.gbalab.protocol.Octets;
import org.gbalab.protocol.internal.Text;
import org.gbalab.protocol.internal.http.Headers;

/** Reads messages, with CRLF or bare LF line ends. */
public final class SipParser {
    public static final int MAX_HEAD_BYTES = 16 * 1024;
    public static final int MAX_BODY_BYTES = 48 * 1024;
    static final int MAX_HEADERS = 128;

    /** RFC 3261 20, as far as a registrar reads or copies them. */
    private static final Map<String, String> COMPACT = Map.of(
            "v",
            "Via",
            "f",
            "From",
            "t",
            "To",
            "i",
            "Call-ID",
            "m",
            "Contact",
            "l",
            "Content-Length",
            "c",
            "Content-Type",
            "k",
            "Supported");

    private static final Pattern END_OF_HEAD = Pattern.compile("\r?\n\r?\n");
    private static final Pattern FOLD = Pattern.compile("\r?\n[ \t]++");
    private static final Pattern LINE_END = Pattern.compile("\r?\n");
    private static final Pattern REQUEST_LINE = Pattern.compile("(\\S++) (\\S++) (?i:SIP/2\\.0)");
    private static final Pattern STATUS_LINE = Pattern.compile("(?i:SIP/2\\.0) ([1-6][0-9]{2})(?: ([^\\p{Cntrl}]*+))?");

    private record Head(String startLine, Headers headers, int length) {}

    private SipParser() {}

    /** One datagram, or one frame of a stream. Bytes beyond Content-Length are dropped (18.3). */
    public static SipMessage parse(Octets octets) {
        Head head = head(octets)
                .orElseThrow(() -> new BadInputException("a SIP message has an empty line after its headers"));
        int rest = octets.length() - head.length();
        Octets body = octets.slice(
                head.length(),
                head.length() + Math.min(rest, contentLength(head.headers()).orElse(rest)));
        Matcher status = STATUS_LINE.matcher(head.startLine());
        if (status.matches()) {
            return new SipResponse(
                    Integer.parseInt(status.group(1)), requireNonNullElse(status.group(2), ""), head.headers(), body);
        }
        Matcher request = REQUEST_LINE.matcher(head.startLine());
        if (!request.matches()) {
            throw new BadInputException(Text.quote(head.startLine()) + " starts no message of SIP/2.0");
        }
        return new SipRequest(request.group(1), request.group(2), head.headers(), body);
    }

    /** How long the message is that a stream starts with. Empty until all its headers are there. */
    public static Optional<Integer> length(Octets start) {
        return head(start)
                .map(head -> head.length()
                        + contentLength(head.headers())
                                .orElseThrow(() ->
                                        new BadInputException("on a stream, a SIP message needs Content-Length")));
    }

    static Optional<Integer> contentLength(Headers headers) {
        if (headers.all("Content-Length").stream().distinct().count() > 1) {
            throw new BadInputException("the message has two different Content-Length headers");
        }
        return headers.first("Content-Length")
                .map(text -> BadInputException.within("Content-Length", () -> Text.integer(text, 0, MAX_BODY_BYTES)));
    }

    private static Optional<Head> head(Octets octets) {
        String text = new String(
                octets.slice(0, Math.min(octets.length(), MAX_HEAD_BYTES)).toArray(), ISO_8859_1);
        int start = 0;
        while (start < text.length() && (text.charAt(start) == '\r' || text.charAt(start) == '\n')) {
            start++;
        }
        Matcher end = END_OF_HEAD.matcher(text);
        if (!end.find(start)) {
            if (text.length() == MAX_HEAD_BYTES) {
                throw new BadInputException("the headers of a SIP message have at most " + MAX_HEAD_BYTES + " bytes");
            }
            return Optional.empty();
        }
        List<String> lines = List.of(
                LINE_END.split(FOLD.matcher(text.substring(start, end.start())).replaceAll(" "), -1));
        if (lines.size() > MAX_HEADERS + 1) {
            throw new BadInputException("a SIP message has at most " + MAX_HEADERS + " headers");
        }
        return Optional.of(new Head(
                lines.get(0),
                new Headers(lines.stream().skip(1).map(SipParser::field).toList()),
                end.end()));
    }

    private static Headers.Field field(String line) {
        String[] parts = line.split(":", 2);
        if (parts.length != 2) {
            throw new BadInputException("a header line has no colon");
        }
        String name = parts[0].strip();
        return new Headers.Field(COMPACT.getOrDefault(Text.lower(name), name), parts[1].strip());
    }
}
