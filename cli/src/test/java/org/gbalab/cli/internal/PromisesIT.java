package org.gbalab.cli.internal;

import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import javax.xml.xpath.XPathConstants;
import javax.xml.xpath.XPathExpressionException;
import javax.xml.xpath.XPathFactory;
import org.gbalab.actors.internal.Settings;
import org.gbalab.features.internal.StepCatalogue;
import org.gbalab.store.internal.TextFiles;
import org.gbalab.testkit.internal.Promise;
import org.gbalab.testkit.internal.PublicApi;
import org.gbalab.testkit.internal.Shell;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.w3c.dom.Document;
import org.w3c.dom.NodeList;
import org.xml.sax.SAXException;
import picocli.CommandLine;

/** Holds the names that users' programs rely on to the lists in {@code promises/}. {@link JsonPromisesIT} does that for JSON. */
class PromisesIT {
    private static final Path ROOT = Path.of("..");
    private static final Pattern ROUTE_IN_SOURCE = Pattern.compile("\"((?:GET|POST|PUT|PATCH|DELETE) /[^\" ]*)\"");

    @TestFactory
    List<DynamicTest> javaApi() throws IOException, ClassNotFoundException {
        try (FileSystem jar = FileSystems.newFileSystem(Shell.jar())) {
            return Promise.tests("java-api", PublicApi.signatures(jar.getPath("/")));
        }
    }

    @TestFactory
    List<DynamicTest> mavenCoordinates() {
        return Promise.tests(
                "maven",
                modules()
                        .map(module -> "org.gbalab:"
                                + fromPom(module, "/project/artifactId").get(0))
                        .toList());
    }

    @TestFactory
    List<DynamicTest> commandsAndOptions() {
        return Promise.tests("commands", usage(new CommandLine(new Main())).toList());
    }

    @TestFactory
    List<DynamicTest> settings() {
        return Promise.tests(
                "settings",
                Settings.defaults().entrySet().stream()
                        .map(setting -> setting.getKey())
                        .toList());
    }

    @TestFactory
    List<DynamicTest> steps() {
        return Promise.tests(
                "steps",
                StepCatalogue.entries().stream()
                        .map(StepCatalogue.Entry::pattern)
                        .toList());
    }

    /** Each route is written as one string in the source. That the listed ones answer is for {@link JsonPromisesIT} to show. */
    @TestFactory
    List<DynamicTest> routes() {
        return Promise.tests(
                "routes",
                modules()
                        .flatMap(PromisesIT::sources)
                        .flatMap(source -> ROUTE_IN_SOURCE.matcher(source).results())
                        .map(route -> route.group(1))
                        .toList());
    }

    /** Options that every command inherits are listed once. */
    private static Stream<String> usage(CommandLine command) {
        CommandLine.Model.CommandSpec spec = command.getCommandSpec();
        Stream<String> options = spec.options().stream()
                .filter(option ->
                        !option.inherited() && (spec.parent() == null || !(option.usageHelp() || option.versionHelp())))
                .flatMap(option -> Stream.of(option.names()).map(name -> " " + name + " takes " + option.arity()));
        Stream<String> arguments = spec.positionalParameters().stream()
                // An argument that becomes optional still keeps the promise of taking one value.
                .flatMap(argument -> Stream.of(
                                argument.arity().toString(),
                                Integer.toString(argument.arity().max()))
                        .distinct()
                        .map(count -> " argument " + argument.index() + " takes " + count));
        return Stream.concat(
                Stream.of(Stream.of(""), options, arguments)
                        .flatMap(lines -> lines)
                        .map(line -> spec.qualifiedName() + line),
                command.getSubcommands().values().stream().flatMap(PromisesIT::usage));
    }

    private static Stream<Path> modules() {
        return fromPom(ROOT, "/project/modules/module").stream().map(ROOT::resolve);
    }

    private static List<String> fromPom(Path module, String xpath) {
        try {
            Document pom = DocumentBuilderFactory.newDefaultInstance()
                    .newDocumentBuilder()
                    .parse(module.resolve("pom.xml").toFile());
            NodeList found = (NodeList)
                    XPathFactory.newDefaultInstance().newXPath().evaluate(xpath, pom, XPathConstants.NODESET);
            return IntStream.range(0, found.getLength())
                    .mapToObj(i -> found.item(i).getTextContent())
                    .toList();
        } catch (IOException | ParserConfigurationException | SAXException | XPathExpressionException e) {
            throw new AssertionError(e);
        }
    }

    private static Stream<String> sources(Path module) {
        try (Stream<Path> files = Files.walk(module.resolve("src/main/java"))) {
            return files.filter(Files::isRegularFile).map(TextFiles::read).toList().stream();
        } catch (IOException e) {
            throw new AssertionError(e);
        }
    }
}
