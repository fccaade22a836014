package org.gbalab.protocol.internal.xml;

import static java.util.Map.entry;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gbalab.protocol.BadInputException;
import org.gbalab.protocol.Octets;
import org.gbalab.protocol.internal.Text;
import org.gbalab.protocol.internal.sip.Address;

/** Initial filter criteria (iFC): the rules by which an S-CSCF sends requests to application servers (TS 29.228 B.2.2). */
public record FilterCriteria(List<XmlElement> rules) {
    public static final FilterCriteria NONE = new FilterCriteria(List.of());

    /** Leaves half of an XML document for the public identities. */
    private static final int MAX_BYTES = XmlParser.MAX_BYTES / 2;

    private static final String RULE = "InitialFilterCriteria";
    private static final String EXTENSION = "Extension";
    private static final Set<String> AROUND_RULES = Set.of("file", "IMSSubscription", "ServiceProfile", EXTENSION);
    private static final Set<String> ABOUT_THE_USER = Set.of("PrivateID", "PublicIdentity", "IMSI");
    private static final Pattern DECLARATION = Pattern.compile("^\\s*+<\\?xml\\s[^>]*+>");

    /** The two variables of a PyHSS template that are the same for every subscriber. */
    private static final Pattern NETWORK_VARIABLE = Pattern.compile("\\{\\{ *iFC_vars\\[['\"](mcc|mnc)['\"]] *}}");

    /** Each element's children, in the order of the schema (table E.2). What is not listed holds text. */
    private static final Map<String, List<String>> CHILDREN = Map.ofEntries(
            entry(RULE, List.of("Priority", "TriggerPoint", "ApplicationServer", "ProfilePartIndicator", EXTENSION)),
            entry("TriggerPoint", List.of("ConditionTypeCNF", "SPT", EXTENSION)),
            entry(
                    "SPT",
                    List.of(
                            "ConditionNegated",
                            "Group",
                            "RequestURI",
                            "Method",
                            "SIPHeader",
                            "SessionCase",
                            "SessionDescription",
                            EXTENSION)),
            entry("SIPHeader", List.of("Header", "Content", EXTENSION)),
            entry("SessionDescription", List.of("Line", "Content", EXTENSION)),
            entry("ApplicationServer", List.of("ServerName", "DefaultHandling", "ServiceInfo", EXTENSION)));

    private static final Set<String> REQUIRED =
            Set.of("Priority", "ApplicationServer", "ConditionTypeCNF", "SPT", "Group", "Header", "Line", "ServerName");
    private static final Set<String> REPEATABLE = Set.of("SPT", "Group");
    private static final Set<String> CONDITIONS =
            Set.of("RequestURI", "Method", "SIPHeader", "SessionCase", "SessionDescription");

    /** The elements that hold a number from 0 up to this (table E.1). */
    private static final Map<String, Integer> LARGEST = Map.of(
            "Priority",
            Integer.MAX_VALUE,
            "Group",
            Integer.MAX_VALUE,
            "SessionCase",
            4,
            "DefaultHandling",
            1,
            "ProfilePartIndicator",
            1);

    /** Takes the rules wherever they stand: one after another, or in a whole profile, whose identities are not used. */
    public static FilterCriteria parse(String text, String mcc, String mnc) {
        String filled = NETWORK_VARIABLE
                .matcher(DECLARATION.matcher(text).replaceFirst(""))
                .replaceAll(variable -> variable.group(1).equals("mcc") ? mcc : mnc);
        List<XmlElement> found = rulesIn(XmlParser.parse(Octets.utf8("<file>" + filled + "</file>")))
                .toList();
        if (found.isEmpty()) {
            throw new BadInputException("it holds no " + RULE);
        }
        List<XmlElement> rules = IntStream.range(0, found.size())
                .mapToObj(i -> BadInputException.within(RULE + " " + (i + 1), () -> checked(found.get(i))))
                .toList();
        if (XmlElement.of("all", rules).toDocument().length() > MAX_BYTES) {
            throw new BadInputException("the criteria take more than " + MAX_BYTES + " bytes");
        }
        return new FilterCriteria(rules);
    }

    /** A rule is for both states unless its ProfilePartIndicator says 0, which is "registered". */
    public boolean applyWhenUnregistered() {
        return rules.stream()
                .anyMatch(rule -> rule.optional(text -> Text.integer(text, 0, 1), "ProfilePartIndicator")
                                .orElse(1)
                        == 1);
    }

    private static Stream<XmlElement> rulesIn(XmlElement element) {
        if (element.text().contains("{%")) {
            throw new BadInputException("a template's {% ... %} cannot be evaluated here; write the criteria out");
        }
        if (element.name().equals(RULE)) {
            return Stream.of(element);
        }
        if (element.all("ServiceProfile").size() > 1) {
            throw new BadInputException("it holds several ServiceProfiles, but all subscribers have the same one here");
        }
        if (!AROUND_RULES.contains(element.name())) {
            throw new BadInputException(
                    Text.quote(element.name()) + " is not " + RULE + ", or a part of a profile that can be left out");
        }
        return element.children().stream()
                .filter(child -> !ABOUT_THE_USER.contains(child.name()))
                .flatMap(FilterCriteria::rulesIn);
    }

    /** An S-CSCF validates each profile, and a mistake would show only there, as a registration that fails. */
    private static XmlElement checked(XmlElement element) {
        String name = element.name();
        if (name.equals(EXTENSION)) {
            requireNoVariable(element.toDocument().toText());
            return element;
        }
        List<String> allowed = CHILDREN.getOrDefault(name, List.of());
        for (XmlElement child : element.children()) {
            if (!allowed.contains(child.name())) {
                throw new BadInputException(name + " cannot hold " + Text.quote(child.name()));
            }
        }
        if (allowed.isEmpty()) {
            return XmlElement.leaf(name, BadInputException.within(name, () -> checkedText(name, element.text())));
        }
        requireComplete(element, allowed);
        return XmlElement.of(
                name,
                allowed.stream()
                        .flatMap(child -> element.all(child).stream())
                        .map(FilterCriteria::checked)
                        .toList());
    }

    private static void requireComplete(XmlElement element, List<String> allowed) {
        if (!element.text().isEmpty()) {
            throw new BadInputException(element.name() + " cannot hold the text " + Text.quote(element.text()));
        }
        for (String child : allowed) {
            int count = element.all(child).size();
            if ((count == 0 && REQUIRED.contains(child)) || (count > 1 && !REPEATABLE.contains(child))) {
                throw new BadInputException(element.name() + (count == 0 ? " lacks " : " has more than one ") + child);
            }
        }
        if (element.name().equals("SPT")
                && element.children().stream()
                                .filter(child -> CONDITIONS.contains(child.name()))
                                .count()
                        != 1) {
            throw new BadInputException("an SPT has exactly one of " + new TreeSet<>(CONDITIONS));
        }
    }

    private static void requireNoVariable(String text) {
        if (text.contains("{{")) {
            throw new BadInputException("of a template's variables, only mcc and mnc are known here");
        }
    }

    private static String checkedText(String name, String text) {
        requireNoVariable(text);
        if (text.isEmpty() && (CONDITIONS.contains(name) || REQUIRED.contains(name))) {
            throw new BadInputException("it is empty");
        }
        if (name.startsWith("Condition") && !Set.of("0", "1", "false", "true").contains(text)) {
            throw new BadInputException(Text.quote(text) + " is neither 0 nor 1");
        }
        if (LARGEST.containsKey(name)) {
            Text.integer(text, 0, LARGEST.get(name));
        }
        return name.equals("ServerName") ? Address.of(text).uri() : text;
    }
}
