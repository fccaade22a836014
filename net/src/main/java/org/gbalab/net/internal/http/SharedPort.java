package org.gbalab.net.internal.http;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.gbalab.actors.internal.Settings;
import org.gbalab.net.internal.HostPort;
import org.gbalab.net.internal.Listener;
import org.gbalab.net.internal.Sockets;
import org.gbalab.protocol.LabException;
import org.gbalab.protocol.internal.Text;
import org.gbalab.protocol.internal.http.HttpRequest;
import org.gbalab.protocol.internal.http.HttpResponse;
import org.gbalab.trace.internal.Link;
import org.gbalab.trace.internal.Party;
import org.gbalab.trace.internal.ReferencePoint;
import org.jspecify.annotations.Nullable;

/**
 * One port for Ub and the NAF, since phones expect both on port 80. It opens with the first of the two nodes, and closes with
 * the last.
 */
public final class SharedPort {
    /** No setting of the user's. It outlives the change of both ports to 0, which by itself asks for two free ports. */
    private static final String KEPT = "shared-port-kept";

    private final Settings settings;
    private final Sockets sockets;
    private final Map<ReferencePoint, HttpService> services = new ConcurrentHashMap<>();
    private @Nullable JettyListener listener;

    public SharedPort(Settings settings, Sockets sockets) {
        this.settings = settings;
        this.sockets = sockets;
    }

    /** The settings, changed so that a port that is shared stays so when the listeners take free ports. */
    public static Settings keptOnAnyPort(Settings settings) {
        return isWanted(settings) ? settings.with(KEPT, "true") : settings;
    }

    private static boolean isWanted(Settings settings) {
        Optional<HostPort> ub = settings.optional("listen.ub", HostPort::parse).filter(address -> address.port() != 0);
        return settings.has(KEPT) || (ub.isPresent() && ub.equals(settings.optional("listen.naf", HostPort::parse)));
    }

    /** Serves Ub or Ua at {@code address}: on the shared port if the settings ask for that, and otherwise on its own. */
    public synchronized Listener listen(HostPort address, HttpService service) {
        if (!isWanted(settings)) {
            return new JettyListener(address, service, sockets);
        }
        if (listener == null) {
            try {
                listener = open(address);
            } catch (LabException e) {
                throw new LabException(
                        e.getMessage()
                                + ". BSF and NAF can share a port only in one process, as under \"gbalab up bsf naf\"",
                        e);
            }
        }
        ReferencePoint point = service.link().orElseThrow().point();
        services.put(point, service);
        HostPort bound = listener.address();
        return new Listener() {
            @Override
            public HostPort address() {
                return bound;
            }

            @Override
            public void close() {
                leave(point);
            }
        };
    }

    private JettyListener open(HostPort address) {
        HostRouting routing = new HostRouting(
                settings.list("naf.names", Text::lower),
                Stream.concat(
                                settings.list("bsf.name", Text::lower).stream(),
                                settings.list("bsf.aliases", Text::lower).stream())
                        .toList());
        HttpService neither = new HttpService(
                "the process of the BSF and the NAF",
                Optional.of(new Link(Party.ME, Party.BSF, ReferencePoint.UB)),
                (request, tls) ->
                        completedFuture(HttpResponse.text(503, "the node that serves this name is not running")));
        Function<HttpRequest, HttpService> router =
                request -> services.getOrDefault(routing.interfaceOf(request), neither);
        return new JettyListener(
                address, new Reception(neither, sockets, HttpRules.IDLE_TIMEOUT).routedBy(router), sockets);
    }

    private synchronized void leave(ReferencePoint point) {
        services.remove(point);
        if (services.isEmpty() && listener != null) {
            listener.close();
            listener = null;
        }
    }
}
