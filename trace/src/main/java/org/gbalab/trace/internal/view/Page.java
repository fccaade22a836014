package org.gbalab.trace.internal.view;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import org.gbalab.protocol.Octets;
import org.gbalab.protocol.internal.Hash;
import org.gbalab.store.internal.TextFiles;

/** One HTML page with its style and scripts inside it. Its policy lets nothing else load or run. */
public final class Page {
    private Page() {}

    /** {@code name} stands for a body, a script and perhaps a style among the resources beside {@code owner}. The script finds {@code data} in the element of that id. */
    public static String build(Class<?> owner, String name, JsonNode data) {
        return build(owner, name, data, List.of());
    }

    /** The same for a page whose script has further {@code parts}, which come before it. Their names may hide those of the diagram. */
    public static String build(Class<?> owner, String name, JsonNode data, List<String> parts) {
        String style = resource(Page.class, "page.css")
                + TextFiles.resource(owner, name + ".css").orElse("").replace("\r\n", "\n");
        String own = parts.stream().map(part -> resource(owner, part + ".js")).collect(joining())
                + resource(owner, name + ".js");
        String script = resource(Page.class, "diagram.js") + (parts.isEmpty() ? own : "{\n" + own + "}\n");
        String policy =
                "default-src 'none'; connect-src 'self'; img-src data:; base-uri 'none'; form-action 'none'; style-src "
                        + hash(style) + "; script-src " + hash(script);
        // Without a "<", no text can end the element that the data is in.
        return """
<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="%s">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="referrer" content="no-referrer">
<title>gbalab %s</title>
<link rel="icon" href="data:,">
<style>%s</style>
%s
<script id="data" type="application/json">%s</script>
<script>%s</script>
</html>
""".formatted(
                        policy,
                        name,
                        style,
                        resource(owner, name + ".html"),
                        data.toString().replace("<", "\\u003c"),
                        script);
    }

    private static String hash(String content) {
        return "'sha256-" + Hash.SHA_256.of(Octets.utf8(content)).toBase64() + "'";
    }

    /** Browsers hash a script after they have turned its line ends into LF. */
    private static String resource(Class<?> owner, String name) {
        return TextFiles.resource(owner, name).orElseThrow().replace("\r\n", "\n");
    }
}
