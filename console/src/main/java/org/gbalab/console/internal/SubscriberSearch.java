package org.gbalab.console.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import org.gbalab.lab.internal.MonitorRoutes;
import org.gbalab.protocol.internal.Text;
import org.gbalab.protocol.internal.subscriber.Attributes;
import org.gbalab.protocol.internal.subscriber.SubscriberData;
import org.gbalab.subscribers.internal.Administration;

/**
 * One page of the subscribers whose identities contain a text.
 *
 * @param next the IMSI after which the search goes on, unless it has reached the end
 */
record SubscriberSearch(List<SubscriberData> found, Optional<String> next) {
    /** The store has an index only for the IMSI, and one request must not read millions. */
    private static final int MAX_READ = 20_000;

    static SubscriberSearch run(Administration administration, String text, String after) {
        return startsAnImsi(administration, text)
                ? byPrefix(administration, text, after)
                : scan(administration, Text.lower(text), after);
    }

    private static boolean startsAnImsi(Administration administration, String text) {
        return text.matches("[0-9]{0,15}")
                && administration.list(before(text), 1, false).stream()
                        .anyMatch(first -> imsi(first).startsWith(text));
    }

    private static SubscriberSearch byPrefix(Administration administration, String prefix, String after) {
        return page(
                administration.list(after.isEmpty() ? before(prefix) : after, MonitorRoutes.PAGE + 1, false).stream()
                        .filter(subscriber -> imsi(subscriber).startsWith(prefix))
                        .toList());
    }

    /** The last IMSI that sorts before all with this prefix. */
    private static String before(String prefix) {
        if (prefix.matches("0*")) {
            return "";
        }
        return String.format(Locale.ROOT, "%0" + prefix.length() + "d", Long.parseLong(prefix) - 1)
                + "9".repeat(15 - prefix.length());
    }

    private static SubscriberSearch scan(Administration administration, String text, String after) {
        List<SubscriberData> found = new ArrayList<>();
        String position = after;
        for (int read = 0; read < MAX_READ; read += Administration.MAX_PAGE) {
            List<SubscriberData> batch = administration.list(position, Administration.MAX_PAGE, false);
            batch.stream().filter(subscriber -> matches(subscriber, text)).forEach(found::add);
            if (found.size() > MonitorRoutes.PAGE || batch.size() < Administration.MAX_PAGE) {
                return page(found);
            }
            position = imsi(batch.get(batch.size() - 1));
        }
        return new SubscriberSearch(found, Optional.of(position));
    }

    private static SubscriberSearch page(List<SubscriberData> found) {
        return found.size() > MonitorRoutes.PAGE
                ? new SubscriberSearch(
                        found.subList(0, MonitorRoutes.PAGE), Optional.of(imsi(found.get(MonitorRoutes.PAGE - 1))))
                : new SubscriberSearch(found, Optional.empty());
    }

    private static boolean matches(SubscriberData subscriber, String text) {
        return Stream.of(Attributes.IMSI, Attributes.IMPI, Attributes.ICCID, Attributes.IMPUS)
                .anyMatch(identity ->
                        Text.lower(subscriber.get(identity).toString()).contains(text));
    }

    private static String imsi(SubscriberData subscriber) {
        return subscriber.get(Attributes.IMSI).digits();
    }
}
