package org.gbalab.trace.internal.view;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import org.gbalab.store.internal.Json;
import org.gbalab.store.internal.PrivateFiles;
import org.gbalab.trace.internal.TraceEvent;

/** Collects traces and the results of scenarios, and writes them as one HTML page when it is closed. */
public final class Report implements AutoCloseable {
    private final Path file;
    private final boolean showKeys;
    private final List<Chapter> chapters = new CopyOnWriteArrayList<>();
    private final List<ScenarioLog> scenarios = new CopyOnWriteArrayList<>();
    private volatile boolean stopped;

    /** It writes an empty report at once, so that a bad path shows before the work and not after it. */
    public Report(Path file, boolean showKeys) {
        this.file = file;
        this.showKeys = showKeys;
        write();
    }

    /** Takes the events of one chapter. While a scenario is open, they are that scenario's. */
    public Consumer<TraceEvent> chapter(String title) {
        for (ScenarioLog scenario : scenarios) {
            if (scenario.isOpen()) {
                return scenario.events();
            }
        }
        Chapter chapter = new Chapter(title, new RecentEvents());
        chapters.add(chapter);
        return chapter.events();
    }

    /** Opens a scenario. Tags such as {@code @TS33.110-4.5.2} say which clauses it covers. */
    public ScenarioLog scenario(String name, String location, List<String> tags) {
        ScenarioLog scenario = new ScenarioLog(name, location, tags);
        scenarios.add(scenario);
        return scenario;
    }

    /** The run is cut short, so the scenarios so far may not be all. One that is open stays unfinished. */
    public void markStopped() {
        stopped = true;
        scenarios.forEach(ScenarioLog::stop);
    }

    private void write() {
        ObjectNode data = Json.object().put("showKeys", showKeys).put("stopped", stopped);
        data.set("chapters", Json.array(chapters, chapter -> chapter.write(showKeys)));
        data.set("scenarios", Json.array(scenarios, scenario -> scenario.write(showKeys)));
        PrivateFiles.write(file, Page.build(Report.class, "report", data));
    }

    @Override
    public void close() {
        write();
    }
}
