package org.gbalab.cli.internal;

import io.netty.util.NetUtil;
import java.nio.file.Files;
import java.util.List;
import org.gbalab.actors.internal.Settings;
import org.gbalab.net.internal.HostPort;
import org.gbalab.protocol.BadInputException;
import org.gbalab.protocol.Octets;
import org.gbalab.protocol.internal.Text;
import org.gbalab.store.internal.Json;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
        name = "dns",
        description = "Print the DNS records that lead a phone to this lab.",
        footer = "%nExample: gbalab dns --address 192.168.1.10 --format dnsmasq")
final class DnsCommand extends LabCommand {
    enum Format {
        HOSTS,
        DNSMASQ,
        BIND
    }

    /** The settings that hold the names under which a phone looks for the lab's nodes. */
    private static final List<String> NAMES = List.of("bsf.name", "bsf.aliases", "naf.names", "key-center.name");

    @Option(
            names = "--address",
            required = true,
            paramLabel = "IP",
            description = "Where the phone reaches this machine.")
    String address = "";

    @Option(names = "--format", paramLabel = "FORMAT", description = "hosts (default), dnsmasq or bind.")
    String format = "hosts";

    @Override
    public Integer call() {
        Format wanted = BadInputException.within("--format", () -> Text.choice(Format.class, format));
        Octets octets = HostPort.octetsOf(address)
                .filter(parsed -> !parsed.equals(Octets.repeat(0, parsed.length())))
                .orElseThrow(() -> new BadInputException("--address: " + Text.quote(address)
                        + " is not an IP address that a phone could reach, such as 192.168.1.10"));
        String ip = NetUtil.bytesToIpAddress(octets.toArray());
        String type = octets.length() == 4 ? "A" : "AAAA";
        Settings settings = settings();
        if (!Files.isDirectory(main().folder().path()) && !main().overrides().containsKey("plmn")) {
            Output.error("warning: there is no lab folder " + main().folder().path()
                    + ", so these are the names of the network " + settings.plmn());
        }
        List<String> names = NAMES.stream()
                .flatMap(key -> settings.list(key, DnsCommand::requireDnsName).stream())
                .filter(HostPort::isName)
                .distinct()
                .toList();
        names.forEach(name -> out().line(
                        switch (wanted) {
                            case HOSTS -> ip + " " + name;
                            case DNSMASQ -> "host-record=" + name + "," + ip;
                            case BIND -> name + ". 60 IN " + type + " " + ip;
                        }));
        out().document(Json.object()
                .put("ok", true)
                .set(
                        "records",
                        Json.array(
                                names,
                                name -> Json.object()
                                        .put("name", name)
                                        .put("type", type)
                                        .put("address", ip))));
        return Main.DONE;
    }

    /** Anything else would be syntax in the file that the records go into. */
    private static String requireDnsName(String name) {
        if (!HostPort.isAddress(name) && !name.matches("[\\w-]{1,63}(\\.[\\w-]{1,63}){0,126}\\.?")) {
            throw new BadInputException(Text.quote(name) + " is not a DNS name");
        }
        return Text.lower(name).replaceFirst("\\.$", "");
    }
}
