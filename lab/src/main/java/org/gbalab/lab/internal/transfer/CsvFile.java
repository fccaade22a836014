package org.gbalab.lab.internal.transfer;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.dataformat.csv.CsvFactory;
import com.fasterxml.jackson.dataformat.csv.CsvParser;
import com.fasterxml.jackson.dataformat.csv.CsvSchema;
import java.io.IOException;
import java.io.Reader;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gbalab.protocol.BadInputException;
import org.gbalab.protocol.internal.Text;
import org.gbalab.uicc.internal.CardOrder;

/** The three kinds of table: with a header (sysmocom's and our own), srsRAN's, and what pySim-prog writes. */
final class CsvFile {
    private static final String SEPARATORS = ",;\t|";
    private static final int MAX_CELLS = 1000;
    private static final int MAX_TITLE_ROWS = 50;

    /** Our field for each column name, in lower case and without punctuation. */
    private static final Map<String, String> COLUMNS = Stream.concat(
                    Stream.concat(Export.COLUMNS.stream(), CardOrder.CODES.stream())
                            .map(name -> Map.entry(Text.lower(name), name)),
                    Map.of("optype", "opType", "ki", "k", "op", "op", "pinadm", "adm1", "mnc", "mnc")
                            .entrySet()
                            .stream())
            .collect(Collectors.toUnmodifiableMap(Map.Entry::getKey, Map.Entry::getValue));

    /** An IMSI or a key, whole or damaged. */
    private static final Pattern DATA = Pattern.compile("[0-9]{13,}|\\p{XDigit}{20,}|[0-9][.,][0-9]+[eE]\\+[0-9]+");
    /** A column that we do not know, but whose loss would give a wrong subscriber. */
    private static final Pattern VITAL = Pattern.compile("(sqn|amf|algo|auth).*");

    private final Reading reading;
    private Optional<Row> headerWithoutKeys = Optional.empty();

    private record Row(int line, List<String> cells) {
        String cell(int index) {
            return index >= 0 && index < cells.size() ? cells.get(index).strip() : "";
        }

        /** Up to the last cell that holds something. */
        int width() {
            return IntStream.range(0, cells.size())
                            .filter(i -> !cell(i).isEmpty())
                            .max()
                            .orElse(-1)
                    + 1;
        }
    }

    private record Table(String format, Consumer<Row> reader) {}

    private CsvFile(Reading reading) {
        this.reading = reading;
    }

    static String read(Reader text, String sample, Reading reading) throws IOException {
        CsvFactory factory = new CsvFactory();
        factory.setStreamReadConstraints(
                StreamReadConstraints.builder().maxStringLength(64 * 1024).build());
        try (CsvParser parser = factory.createParser(text)) {
            parser.enable(CsvParser.Feature.TRIM_SPACES)
                    .setSchema(CsvSchema.emptySchema().withColumnSeparator(separator(sample)));
            return new CsvFile(reading).read(parser);
        }
    }

    /** The one that occurs most in the lines that are not comments. */
    private static char separator(String sample) {
        String data = sample.lines()
                .filter(line -> !line.startsWith("#"))
                .limit(2 * MAX_TITLE_ROWS)
                .collect(joining())
                .replaceAll("\"[^\"]*+\"", "");
        return (char) SEPARATORS
                .chars()
                .boxed()
                .max(Comparator.comparingLong(
                        separator -> data.chars().filter(c -> c == separator).count()))
                .orElseThrow()
                .intValue();
    }

    private String read(CsvParser parser) throws IOException {
        Optional<Table> table = Optional.empty();
        int titleRows = 0;
        while (parser.nextToken() == JsonToken.START_ARRAY && titleRows < MAX_TITLE_ROWS) {
            Row row = nextRow(parser);
            if (row.cells().stream()
                    .flatMap(cell -> cell.lines().skip(1))
                    .anyMatch(
                            line -> !line.startsWith("#") && DATA.matcher(line).find())) {
                throw new BadInputException("line " + row.line()
                        + ": a double quote opens here, and would swallow the subscribers below it; take it out");
            }
            if (row.width() > 0 && table.isPresent()) {
                table.get().reader().accept(row);
            } else if (row.width() > 0 && !isComment(row)) {
                table = recognise(row);
                titleRows += table.isPresent() ? 0 : 1;
            }
        }
        if (table.isEmpty()) {
            refuseHeaderWithoutKeys();
        }
        return table.orElseThrow(
                        () -> new BadInputException(
                                "it is none of the known formats: sysmocom or pySim (a table with an IMSI column), srsRAN, Open5GS, PyHSS, UERANSIM, Amarisoft, or gbalab's export"))
                .format();
    }

    private static Row nextRow(CsvParser parser) throws IOException {
        List<String> cells = new ArrayList<>();
        int line = parser.currentLocation().getLineNr();
        while (parser.nextToken() == JsonToken.VALUE_STRING) {
            if (cells.size() == MAX_CELLS) {
                throw new BadInputException("line " + line + ": a row has at most " + MAX_CELLS + " cells");
            }
            cells.add(parser.getText());
        }
        return new Row(line, cells);
    }

    private static boolean isComment(Row row) {
        return row.cell(0).startsWith("#")
                && row.cells().stream().noneMatch(cell -> row.cell(0).equals("#") && cell.equalsIgnoreCase("imsi"));
    }

    /** A row that is no header may be a title. But one that looks like data is never passed over. */
    private Optional<Table> recognise(Row row) {
        List<String> names = row.cells().stream()
                .map(cell -> COLUMNS.getOrDefault(plain(cell), ""))
                .toList();
        if (names.contains("imsi") && row.cell(1).equalsIgnoreCase("auth")) {
            return Optional.of(new Table("srsRAN", this::srsRan));
        }
        if (names.contains("imsi") && names.contains("k")) {
            return Optional.of(withHeader(row, names));
        }
        if (!row.cell(1).matches("(?i)mil|xor")
                && (row.width() < 3
                        || row.cells().stream()
                                .noneMatch(cell ->
                                        DATA.matcher(cell.replace(" ", "")).matches()))) {
            headerWithoutKeys = names.contains("imsi") ? Optional.of(row) : headerWithoutKeys;
            return Optional.empty();
        }
        if (!row.cell(1).matches("(?i)mil|xor")) {
            refuseHeaderWithoutKeys();
        }
        Table table = row.width() == 8 && row.cell(2).matches("[0-9]{1,3}")
                ? new Table("pySim-prog", this::pySimProg)
                : new Table("srsRAN", this::srsRan);
        table.reader().accept(row);
        return Optional.of(table);
    }

    private Table withHeader(Row header, List<String> names) {
        names.stream()
                .filter(name -> !name.isEmpty() && names.indexOf(name) != names.lastIndexOf(name))
                .findFirst()
                .ifPresent(name -> {
                    throw new BadInputException("line " + header.line() + ": there are two columns for " + name);
                });
        List<String> unused = IntStream.range(0, names.size())
                .filter(i -> names.get(i).isEmpty())
                .mapToObj(header::cell)
                .filter(cell -> !cell.isEmpty())
                .toList();
        unused.stream()
                .filter(cell -> VITAL.matcher(plain(cell)).matches())
                .findFirst()
                .ifPresent(cell -> {
                    throw new BadInputException("line " + header.line() + ": the column " + Text.quote(cell)
                            + " is not understood; name it SQN (in hex), AMF or algorithm, or take it out");
                });
        if (!unused.isEmpty()) {
            reading.note("These columns were not used: " + Text.printable(Text.shorten(String.join(", ", unused), 200))
                    + ".");
        }
        boolean own = names.contains("mncLength");
        return new Table(own ? "gbalab" : "sysmocom", row -> {
            if (row.width() > header.cells().size() || row.cells().size() < header.width()) {
                throw new BadInputException(
                        "line " + row.line() + ": it has " + row.cells().size() + " cells, but the header has "
                                + header.cells().size());
            }
            Entry entry = new Entry(row.line(), reading);
            for (int i = 0; i < names.size(); i++) {
                String value = own ? Export.unguard(row.cell(i)) : row.cell(i);
                if (names.get(i).equals("imsi") || names.get(i).equals("k")) {
                    entry.require(names.get(i), header.cell(i), value);
                } else if (names.get(i).equals("op") && names.contains("opType")) {
                    entry.put(opType(entry, row.cell(names.indexOf("opType"))), header.cell(i), value);
                } else if (!Set.of("", "mnc", "opType").contains(names.get(i))) {
                    entry.put(names.get(i), header.cell(i), value);
                }
            }
            reading.accept(entry.putMnc("MNC", row.cell(names.indexOf("mnc"))));
        });
    }

    /** Its SQN is hex, even where it has only decimal digits. */
    private void srsRan(Row row) {
        if (isComment(row)) {
            return;
        }
        Entry entry = new Entry(row.line(), reading);
        if (row.width() != 10) {
            throw entry.refusal("a row of srsRAN's user_db.csv has 10 cells, not " + row.width());
        }
        String algorithm = Text.lower(row.cell(1));

        if (!algorithm.matches("mil|xor")) {
            throw entry.refusal("Auth: it must be mil or xor");
        }
        entry.require("imsi", "IMSI", row.cell(2))
                .require("k", "Key", row.cell(3))
                .require("amf", "AMF", row.cell(6))
                .require("sqn", "SQN", row.cell(7));

        reading.accept(
                algorithm.equals("xor")
                        ? entry.put("algorithm", "Auth", "xor")
                        : entry.require(opType(entry, row.cell(4)), "OP/OPc", row.cell(5)));
    }

    /** Name, ICCID, MCC, MNC, IMSI, SMSP, Ki, OPc. */
    private void pySimProg(Row row) {
        reading.accept(new Entry(row.line(), reading)
                .put("iccid", "ICCID", row.cell(1))
                .require("imsi", "IMSI", row.cell(4))
                .putMnc("MNC", row.cell(3))
                .require("k", "Ki", row.cell(6))
                .require("opc", "OPc", row.cell(7)));
    }

    private static String opType(Entry entry, String cell) {
        if (!cell.matches("(?i)opc?")) {
            throw entry.refusal("OP_Type: it must be op or opc");
        }
        return Text.lower(cell);
    }

    private static String plain(String columnName) {
        return Text.lower(columnName).replaceAll("[^a-z0-9]", "");
    }

    private void refuseHeaderWithoutKeys() {
        headerWithoutKeys.ifPresent(header -> {
            throw new BadInputException("line " + header.line()
                    + ": there is no column Ki; a file without Ki and OPC unlocks cards, but cannot provision an AuC");
        });
    }
}
