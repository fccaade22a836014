package org.gbalab.trace.internal.capture;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.time.Instant;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.gbalab.protocol.Octets;
import org.gbalab.protocol.internal.sip.SipMessage;
import org.gbalab.store.internal.PrivateFiles;
import org.gbalab.trace.internal.Link;
import org.gbalab.trace.internal.Party;
import org.gbalab.trace.internal.ReferencePoint;
import org.gbalab.trace.internal.TlsTraffic;
import org.gbalab.trace.internal.Trace;
import org.gbalab.trace.internal.TraceEvent;
import org.gbalab.trace.internal.dissect.SipDissector;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Writes traces into a pcapng file as they happen. The file is whole after each message. */
public final class Capture implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Capture.class);
    private static final int MAX_STREAMS = 10_000;
    private static final int GSMTAP_PORT = 4729;
    /** Version 2, four words long, type SIM. */
    private static final Octets GSMTAP_HEADER = Octets.join(Octets.of(2, 4, 4), Octets.repeat(0, 13));

    private final Path file;
    private final boolean showKeys;
    private final OutputStream out;
    private final Map<Link, TcpStream> streams = new LinkedHashMap<>(16, 0.75f, /* accessOrder= */ true);
    private final Set<Party> named = new HashSet<>();
    private Octets command = Octets.EMPTY;
    private boolean ended;

    /** With {@code showKeys} the file holds the keys in each message, and the TLS secrets. */
    public Capture(Path file, boolean showKeys) {
        this.file = file;
        this.showKeys = showKeys;
        out = PrivateFiles.create(file);
        write(Pcapng.start());
    }

    public void follow(Trace trace) {
        trace.listen(this::onEvent);
        trace.listenToTls(this::onTls);
    }

    private synchronized void onEvent(TraceEvent event) {
        boolean request = event.kind() == TraceEvent.Kind.REQUEST;
        if ((!request && event.kind() != TraceEvent.Kind.RESPONSE)
                || event.link().secured()) {
            return;
        }
        nameEnds(event.link());
        if (event.point() == ReferencePoint.GM
                && event.field(SipDissector.TRANSPORT).equals(Optional.of("UDP"))) {
            int client = event.link().clientPort();
            write(Pcapng.packet(
                    event.time(),
                    Ipv4.datagram(
                            event.from(),
                            request ? client : SipMessage.DEFAULT_PORT,
                            event.to(),
                            request ? SipMessage.DEFAULT_PORT : client,
                            event.bytes(showKeys))));
        } else if (event.point() != ReferencePoint.APDU) {
            carry(event.time(), event.link(), request, event.bytes(showKeys));
        } else if (request) {
            command = event.bytes(showKeys);
        } else {
            write(Pcapng.packet(event.time(), gsmtap(Octets.join(command, event.bytes(showKeys)))));
        }
    }

    private synchronized void onTls(TlsTraffic traffic) {
        if (traffic instanceof TlsTraffic.Records records) {
            nameEnds(records.link());
            carry(records.time(), records.link(), records.fromClient(), records.bytes());
        } else if (showKeys && traffic instanceof TlsTraffic.Secrets secrets) {
            write(Pcapng.secrets(secrets.keyLog()));
        }
    }

    /** A name comes before its party's first packet, so that it is known to a reader that makes one pass. */
    private void nameEnds(Link link) {
        for (Party party : List.of(link.client(), link.server())) {
            if (named.add(party)) {
                write(Pcapng.hostName(Ipv4.address(party), party.toString().replace(' ', '-')));
            }
        }
    }

    private void carry(Instant time, Link link, boolean fromClient, Octets bytes) {
        streams.computeIfAbsent(link, TcpStream::new)
                .carry(fromClient, bytes)
                .forEach(packet -> write(Pcapng.packet(time, packet)));
        if (streams.size() > MAX_STREAMS) {
            streams.remove(streams.keySet().iterator().next());
        }
    }

    /** GSMTAP carries a command and its answer in one datagram. */
    private static Octets gsmtap(Octets exchange) {
        return Ipv4.datagram(Party.ME, GSMTAP_PORT, Party.UICC, GSMTAP_PORT, Octets.join(GSMTAP_HEADER, exchange));
    }

    /** A full disk ends the capture, but not the exchange that is being captured. */
    private synchronized void write(Octets block) {
        try {
            if (!ended) {
                out.write(block.toArray());
                out.flush();
            }
        } catch (IOException e) {
            ended = true;
            LOG.error("The capture {} ends here: {}", file, PrivateFiles.reason(e));
        }
    }

    @Override
    public synchronized void close() throws IOException {
        ended = true;
        out.close();
    }
}
