package org.gbalab.auc.internal;

import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.gbalab.actors.internal.Settings;
import org.gbalab.protocol.BadInputException;
import org.gbalab.protocol.internal.Text;
import org.gbalab.protocol.internal.diameter.Avp;
import org.gbalab.protocol.internal.diameter.Avps;
import org.gbalab.protocol.internal.diameter.Dictionary;
import org.gbalab.protocol.internal.sip.Address;
import org.gbalab.protocol.internal.subscriber.Plmn;
import org.gbalab.protocol.internal.xml.FilterCriteria;
import org.gbalab.store.internal.TextFiles;

/**
 * What the AuC tells the CSCFs of every subscriber.
 *
 * @param capabilities the Server-Capabilities, by which an I-CSCF chooses an S-CSCF (TS 29.228 6.7)
 * @param bsfHosts the Origin-Hosts of the lab's BSF, in lower case. It may ask for vectors on Cx, but is no S-CSCF
 */
record CxSettings(Avps capabilities, FilterCriteria criteria, List<String> bsfHosts) {
    static CxSettings read(Settings lab, Path folder) {
        Settings cx = lab.section("auc.cx");
        Function<String, Integer> number = text -> Text.integer(text, 0, Integer.MAX_VALUE);
        List<Avp> servers = cx.list(
                "servers", name -> Dictionary.SERVER_NAME.of(Address.of(name).uri()));
        return new CxSettings(
                // Names take the place of capabilities.
                servers.isEmpty()
                        ? new Avps(cx.list(
                                        "mandatory-capabilities", number.andThen(Dictionary.MANDATORY_CAPABILITY::of)))
                                .plus(cx.list(
                                        "optional-capabilities", number.andThen(Dictionary.OPTIONAL_CAPABILITY::of)))
                        : new Avps(servers),
                cx.optional("filter-criteria", name -> criteriaIn(folder.resolve(name), lab.plmn()))
                        .orElse(FilterCriteria.NONE),
                Stream.of("bsf.name", "bsf.hss.origin-host")
                        .flatMap(key -> lab.list(key, Text::lower).stream())
                        .toList());
    }

    private static FilterCriteria criteriaIn(Path file, Plmn home) {
        String text = TextFiles.read(file);
        return BadInputException.within(
                file.toString(), () -> FilterCriteria.parse(text, home.mcc(), home.threeDigitMnc()));
    }
}
