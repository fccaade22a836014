package org.gbalab.subscribers.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.gbalab.protocol.Octets.hex;

import com.fasterxml.jackson.databind.JsonNode;
import java.net.URLEncoder;
import java.util.List;
import java.util.Optional;
import org.gbalab.net.internal.admin.AdminClient;
import org.gbalab.protocol.LabException;
import org.gbalab.protocol.aka.Op;
import org.gbalab.protocol.aka.Sqn;
import org.gbalab.protocol.gba.Impi;
import org.gbalab.protocol.gba.Imsi;
import org.gbalab.protocol.internal.Fields;
import org.gbalab.protocol.internal.subscriber.SubscriberData;
import org.gbalab.store.internal.Json;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Works through a running lab's admin interface. */
public record RemoteAdministration(AdminClient admin) implements Administration {
    private static final Logger LOG = LoggerFactory.getLogger(RemoteAdministration.class);
    private static final String SUBSCRIBERS = "/subscribers";

    @Override
    public Intake intake(Fields options) {
        String path = "/intakes/"
                + admin.call("POST", "/intakes", Json.object(options.toMap()))
                        .path("id")
                        .asText();
        return new Intake() {
            /** Halves keep a batch of even the longest records under the limit on a body. */
            @Override
            public void stage(List<IntakeRow> subscribers) {
                JsonNode body = Json.array(subscribers, row -> Json.object(row.write()));
                if (subscribers.size() > 1 && body.toString().length() > 300_000) {
                    stage(subscribers.subList(0, subscribers.size() / 2));
                    stage(subscribers.subList(subscribers.size() / 2, subscribers.size()));
                } else {
                    admin.call("POST", path + "/rows", body);
                }
            }

            @Override
            public Summary commit() {
                return Summary.read(admin.call("POST", path + "/commit", Json.object()));
            }

            @Override
            public void close() {
                try {
                    admin.call("DELETE", path);
                } catch (LabException e) {
                    // The outcome stands, and the lab drops what is staged by itself.
                    LOG.debug("The intake stays open: {}", e.getMessage());
                }
            }
        };
    }

    @Override
    public List<SubscriberData> list(String after, int limit, boolean withKeys) {
        return Json.list(
                admin.call("GET", SUBSCRIBERS + "?after=" + after + "&limit=" + limit + "&keys=" + withKeys),
                RemoteAdministration::subscriber);
    }

    @Override
    public SubscriberData show(Imsi imsi, boolean withKeys) {
        return subscriber(admin.call("GET", SUBSCRIBERS + "/" + imsi + "?keys=" + withKeys));
    }

    @Override
    public Optional<SubscriberData> find(Impi impi) {
        return Json.list(
                        admin.call("GET", SUBSCRIBERS + "?keys=true&impi=" + URLEncoder.encode(impi.text(), UTF_8)),
                        RemoteAdministration::subscriber)
                .stream()
                .findFirst();
    }

    @Override
    public List<Op> operatorKeys() {
        return Json.list(admin.call("GET", "/operator-keys"), op -> new Op(hex(op.asText())));
    }

    @Override
    public SubscriberData change(Imsi imsi, Fields fields) {
        return subscriber(admin.call("PUT", SUBSCRIBERS + "/" + imsi, Json.object(fields.toMap())));
    }

    @Override
    public SubscriberData setSqn(Imsi imsi, Sqn sqn) {
        return subscriber(admin.call(
                "PUT", SUBSCRIBERS + "/" + imsi + "/sqn", Json.object().put("sqn", sqn.toString())));
    }

    @Override
    public SubscriberData remove(Imsi imsi) {
        return subscriber(admin.call("DELETE", SUBSCRIBERS + "/" + imsi));
    }

    private static SubscriberData subscriber(JsonNode json) {
        return SubscriberData.read(Json.fields(json));
    }
}
