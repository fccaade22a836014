package org.gbalab.trace.internal.view;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import org.gbalab.store.internal.Json;

/** One trace in a report. */
record Chapter(String title, RecentEvents events) {
    ObjectNode write(boolean showKeys) {
        RecentEvents.Slice all = events.after(0);
        return outline(title, all, showKeys).set("events", events(all, showKeys));
    }

    /** What a page shows of a trace, apart from its events. */
    static ObjectNode outline(String title, RecentEvents.Slice all, boolean showKeys) {
        ObjectNode json = Json.object()
                .put("title", title)
                .put("dropped", all.latest() - all.events().size());
        json.set("lanes", Json.array(Ladder.partiesIn(all.events()), party -> new TextNode(party.toString())));
        return json.set(
                "keys", KeyTree.of(all.inOrderOfTime().events(), showKeys).write());
    }

    static JsonNode events(RecentEvents.Slice slice, boolean showKeys) {
        return EventJson.write(slice.inOrderOfTime(), showKeys).required("events");
    }
}
