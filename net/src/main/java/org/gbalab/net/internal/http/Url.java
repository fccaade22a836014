package org.gbalab.net.internal.http;

import static java.util.Objects.requireNonNullElse;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.gbalab.net.internal.HostPort;
import org.gbalab.protocol.BadInputException;
import org.gbalab.protocol.internal.Text;
import org.gbalab.protocol.internal.http.HttpRequest;

/**
 * An http or https URL.
 *
 * @param authority host and perhaps port as they were written, for the Host header
 * @param target path and query
 */
public record Url(boolean secure, String authority, String target) {
    private static final Pattern FORM = Pattern.compile(
            "(https?)://((?:\\[[\\p{XDigit}:.]+]|[\\w.-]+)(?::[0-9]{1,5})?)([/?][^#]*)?(#.*)?",
            Pattern.CASE_INSENSITIVE);

    public static Url parse(String text) {
        Matcher parts = FORM.matcher(text.strip());
        if (!parts.matches()) {
            throw new BadInputException(Text.quote(text) + " is not a URL such as http://naf.lab.test/whoami");
        }
        return new Url(
                parts.group(1).equalsIgnoreCase("https"),
                parts.group(2),
                HttpRequest.originForm(requireNonNullElse(parts.group(3), "")));
    }

    public String host() {
        return HttpRequest.withoutPort(authority);
    }

    public boolean hasName() {
        return HostPort.isName(host());
    }

    public boolean hasPort() {
        return !host().equals(authority);
    }

    public HostPort address() {
        return HostPort.parse(hasPort() ? authority : authority + (secure ? ":443" : ":80"));
    }

    @Override
    public String toString() {
        return (secure ? "https://" : "http://") + authority + target;
    }
}
