package org.gbalab.features.internal.steps;

import io.cucumber.java.en.Then;
import io.cucumber.java.en.When;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.gbalab.actors.internal.Futures;
import org.gbalab.net.internal.http.HttpConnection;
import org.gbalab.net.internal.tls.CertificateAuthority;
import org.gbalab.net.internal.tls.CertifiedKey;
import org.gbalab.net.internal.tls.ClientTls;
import org.gbalab.net.internal.tls.Pki;
import org.gbalab.net.internal.tls.TlsVersion;
import org.gbalab.protocol.BadInputException;
import org.gbalab.protocol.Octets;
import org.gbalab.protocol.gba.ApplicationPair;
import org.gbalab.protocol.gba.Iccid;
import org.gbalab.protocol.gba.RandX;
import org.gbalab.protocol.internal.http.HttpRequest;
import org.gbalab.protocol.internal.xml.KeyRequest;
import org.gbalab.trace.internal.Party;

/** A terminal that asks the Key Center in ways that our own never would. */
public final class TerminalSteps {
    private final Scene scene;
    private final ScriptedClient client;
    private Optional<HttpConnection> connection = Optional.empty();

    public TerminalSteps(Scene scene, ScriptedClient client) {
        this.scene = scene;
        this.client = client;
    }

    /** The part is {@code method}, {@code target}, {@code version}, {@code Content-Type}, {@code ICCID}, or an element. */
    @When("a terminal asks for the local key of {string} with the {word} {string}")
    public void ask(String name, String part, String value) {
        String body = request(name).body().toText();
        String changed = part.equals("ICCID")
                ? body.replaceFirst(
                        " ICCID=\"\\w*\"", value.isEmpty() ? "" : Matcher.quoteReplacement(" ICCID=\"" + value + "\""))
                : body.replaceFirst("(?<=<" + Pattern.quote(part) + ">)[^<]*", Matcher.quoteReplacement(value));
        HttpRequest usual = request(name)
                .withBody(part.equals("Content-Type") ? value : KeyRequest.MEDIA_TYPE, Octets.utf8(changed));
        HttpRequest request = new HttpRequest(
                part.equals("method") ? value : usual.method(),
                part.equals("target") ? value : usual.target(),
                part.equals("version") ? value : usual.version(),
                usual.headers(),
                usual.body());
        if (request.equals(request(name))) {
            throw new BadInputException("that does not change the request");
        }
        send(request, Optional.of(scene.context().pki().keyOf("terminal")));
    }

    @When("a terminal with no credentials asks for the local key of {string}")
    public void askWithNothing(String name) {
        send(request(name), Optional.empty());
    }

    @When("a terminal with a certificate from another CA asks for the local key of {string}")
    public void askAsStranger(String name) {
        CertificateAuthority.Issued issued = new CertificateAuthority().issueClient("terminal.lab.test");
        send(request(name), Optional.of(new CertifiedKey(issued.certificate(), issued.key())));
    }

    @When("a terminal asks for the local key of {string}")
    public void askProperly(String name) {
        send(request(name), Optional.of(scene.context().pki().keyOf("terminal")));
    }

    @Then("the Key Center has closed the connection")
    public void closed() {
        HttpConnection used = connection.orElseThrow(() -> new AssertionError("no connection was made"));
        Expect.that(
                Futures.await(used.send(HttpRequest.of("GET", "kc.lab.test", "/"))
                        .handle((answer, failure) -> failure != null)),
                "the Key Center still answers on that connection");
    }

    private HttpRequest request(String name) {
        Person person = scene.person(name);
        Iccid iccid =
                scene.stage().knownLab().subscription(person.impi).orElseThrow().iccid();
        KeyRequest body = new KeyRequest(
                Person.last(person.runs, "a bootstrapping").btid(),
                person.me().terminalId(),
                iccid,
                ApplicationPair.PLATFORM,
                new RandX(Octets.of(1)));
        return body.toHttp(keyCenter());
    }

    /** A refused handshake is a result here, which the diagnosis and the lack of an answer show. */
    private void send(HttpRequest request, Optional<CertifiedKey> credentials) {
        scene.beginAction();
        ClientTls tls = new ClientTls.WithCertificates(
                keyCenter(), Set.of(TlsVersion.values()), scene.context().pki().anchors(Pki.CA_FILE), credentials);
        connection = Optional.of(client.connect("key-center", Party.KEY_CENTER, Optional.of(tls)));
        Futures.await(connection.get().send(request).handle((response, refused) -> response != null));
    }

    private String keyCenter() {
        return scene.context().settings().text("key-center.name");
    }
}
