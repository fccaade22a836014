package org.gbalab.protocol.internal.sip;

import java.net.URI;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.gbalab.protocol.BadInputException;
import org.gbalab.protocol.internal.Text;
import org.gbalab.protocol.internal.http.Headers;
import org.gbalab.protocol.internal.http.HttpRequest;

/** A URI and the header's parameters, as To, From and Contact have them. A display name is dropped (RFC 3261 20.10). */
public record Address(String uri, Map<String, String> parameters) {
    private static final int MAX_LENGTH = 1024;
    private static final Pattern URI = Pattern.compile("[A-Za-z][\\w+.-]*+:[!#-;=?-~\\x{80}-\\x{10FFFF}]++");

    private static final Pattern ESCAPE = Pattern.compile("%(\\p{XDigit}{2})");
    private static final List<String> ALWAYS_COMPARED = List.of("transport", "user", "ttl", "method", "maddr");

    public Address {
        if (uri.length() > MAX_LENGTH || !URI.matcher(uri).matches()) {
            throw new BadInputException(Text.quote(uri) + " is not a URI such as sip:alice@example.org");
        }
    }

    public static Address of(String uri) {
        return new Address(uri, Map.of());
    }

    /** Without angle brackets, what follows a semicolon belongs to the header. */
    public static Address parse(String value) {
        if (value.length() > 2 * MAX_LENGTH) {
            throw new BadInputException("an address has at most " + 2 * MAX_LENGTH + " bytes with its parameters");
        }
        List<String> parts = SipSyntax.split(Headers.fromWire(value), ';');
        String first = parts.isEmpty() ? "" : parts.get(0);
        return new Address(
                first.endsWith(">")
                        ? first.substring(first.lastIndexOf('<') + 1, first.length() - 1)
                                .strip()
                        : first,
                SipSyntax.parameters(parts));
    }

    public Address with(String parameter, Object value) {
        return new Address(uri, SipSyntax.with(parameters, parameter, value.toString()));
    }

    public Optional<String> parameter(String name) {
        return Optional.ofNullable(parameters.get(name));
    }

    /** For contacts, a parameter that both URIs have counts too, and some count even if only one has them (19.1.4). */
    public boolean isSamePlaceAs(Address other) {
        Map<String, String> own = uriParameters();
        Map<String, String> others = other.uriParameters();
        return canonical(uri).equals(canonical(other.uri))
                && Stream.concat(ALWAYS_COMPARED.stream(), own.keySet().stream().filter(others::containsKey))
                        .allMatch(name -> Objects.equals(own.get(name), others.get(name)));
    }

    private Map<String, String> uriParameters() {
        return SipSyntax.parameters(SipSyntax.split(Text.lower(uri.substring(uri.indexOf('@') + 1)), ';'));
    }

    /** The URI without its parameters, and in lower case but for the user (10.3 step 5, 19.1.4). A number loses its separators, and keeps its context (RFC 3966 4). */
    public static String canonical(String uri) {
        if (Text.lower(uri).startsWith("tel:")) {
            List<String> parts = SipSyntax.split(Text.lower(uri), ';');
            String context = SipSyntax.parameters(parts).get("phone-context");
            return parts.get(0).replaceAll("[-.()]", "") + (context == null ? "" : ";phone-context=" + context);
        }
        int user = uri.indexOf(':') + 1;
        int host = Math.max(user, uri.indexOf('@') + 1);
        return Text.lower(uri.substring(0, user))
                + unescaped(uri.substring(user, host))
                + Text.lower(uri.substring(host).split("[;?]", 2)[0]);
    }

    /** An escape stays where the character itself would end the user part, or could not be written there. */
    private static String unescaped(String user) {
        return ESCAPE.matcher(user).replaceAll(escape -> {
            String character = Character.toString(Integer.parseInt(escape.group(1), 16));
            return Matcher.quoteReplacement(
                    character.matches("[\\w.!~*'()&=+$,/-]") ? character : Text.lower(escape.group()));
        });
    }

    /** What a URI has after its scheme, without port and parameters. For a public identity it stands in for the IMPI (TS 24.229 5.3.1.2). */
    public static String bare(String uri) {
        return HttpRequest.withoutPort(canonical(uri).substring(uri.indexOf(':') + 1));
    }

    /** As a header carries it. */
    @Override
    public String toString() {
        return Headers.toWire("<" + uri + ">" + SipSyntax.write(parameters));
    }
}
