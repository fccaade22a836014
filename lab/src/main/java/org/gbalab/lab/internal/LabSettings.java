package org.gbalab.lab.internal;

import com.typesafe.config.ConfigException;
import com.typesafe.config.parser.ConfigDocument;
import com.typesafe.config.parser.ConfigDocumentFactory;
import java.nio.file.Files;
import java.util.Map;
import org.gbalab.actors.internal.SettingLayers;
import org.gbalab.actors.internal.Settings;
import org.gbalab.net.internal.HostPort;
import org.gbalab.net.internal.http.SharedPort;
import org.gbalab.protocol.internal.subscriber.Plmn;
import org.gbalab.store.internal.PrivateFiles;
import org.gbalab.store.internal.TextFiles;

/** Reads a lab's settings: the modules' defaults, then lab.conf, then overrides. */
public final class LabSettings {
    private LabSettings() {}

    /** With {@code anyPorts}, every listener keeps its host and takes a free port. */
    public static Settings read(LabFolder folder, Map<String, String> overrides, boolean anyPorts) {
        SettingLayers layers = SettingLayers.OF_DEFAULTS;
        if (Files.exists(folder.configuration())) {
            layers = layers.plusHocon(
                    TextFiles.read(folder.configuration()),
                    folder.configuration().toString());
        }
        for (Map.Entry<String, String> override : overrides.entrySet()) {
            layers = layers.plus(override.getKey(), override.getValue());
        }
        Settings settings = layers.resolve();
        return anyPorts ? onAnyPorts(settings) : settings;
    }

    private static Settings onAnyPorts(Settings settings) {
        Settings listen = settings.section("listen");
        Settings changed = SharedPort.keptOnAnyPort(settings);
        for (String key : listen.keys()) {
            changed = changed.with(
                    "listen." + key,
                    listen.optional(key, HostPort::parse)
                            .map(address -> address.withPort(0).toString())
                            .orElse(""));
        }
        return changed;
    }

    /** Makes lab.conf name this network, and keeps all else that the file holds, comments too. */
    static void savePlmn(LabFolder folder, Plmn plmn) {
        String text = Files.exists(folder.configuration()) ? TextFiles.read(folder.configuration()) : "";
        // This refuses a file that cannot be parsed, with the line.
        SettingLayers.OF_DEFAULTS.plusHocon(text, folder.configuration().toString());
        ConfigDocument document = ConfigDocumentFactory.parseString(text);
        if (!document.hasPath("plmn") && plmn.equals(Plmn.TEST)) {
            return;
        }
        String value = "\"" + plmn + "\"";
        String appended =
                text.stripTrailing() + (text.isBlank() ? "" : "\n\n") + "# The home network.\nplmn = " + value + "\n";
        String changed = document.hasPath("plmn") || !parses(appended)
                ? document.withValueText("plmn", value).render()
                : appended;
        if (!changed.equals(text)) {
            PrivateFiles.write(folder.configuration(), changed);
        }
    }

    /** Nothing can be appended to a file that is in braces. */
    private static boolean parses(String text) {
        try {
            ConfigDocumentFactory.parseString(text);
            return true;
        } catch (ConfigException e) {
            return false;
        }
    }
}
