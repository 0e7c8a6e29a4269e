package io.tickyard.uploads.text;

import io.tickyard.errors.TickyardException;
import io.tickyard.jobs.Outcome.Warning;
import io.tickyard.uploads.rows.ColumnNames;
import io.tickyard.uploads.rows.DateVote;
import io.tickyard.uploads.rows.Dialect;
import io.tickyard.uploads.rows.Field;
import io.tickyard.uploads.rows.InputRows;
import io.tickyard.uploads.rows.ReadContext;
import io.tickyard.uploads.rows.Records;
import io.tickyard.uploads.rows.RowSource;
import io.tickyard.uploads.rows.Samples;
import io.tickyard.uploads.rows.TypeInference;
import io.tickyard.uploads.rows.Upload;
import io.tickyard.uploads.syntax.Csv;
import io.tickyard.uploads.syntax.Decompression;
import io.tickyard.uploads.syntax.FileSyntax;
import io.tickyard.uploads.syntax.JsonFields;
import io.tickyard.uploads.syntax.JsonSyntax;
import io.tickyard.uploads.syntax.RawRecord;
import io.tickyard.uploads.syntax.RecordBytes;
import io.tickyard.uploads.syntax.Sniffer;
import io.tickyard.uploads.syntax.Splitter;
import io.tickyard.uploads.syntax.TextDecoder;
import io.tickyard.uploads.values.Notation;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.io.function.Uncheck;
import org.apache.commons.io.input.BoundedInputStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.types.DataType;
import org.jspecify.annotations.Nullable;

/** An uploaded file of CSV, JSON or JSON Lines. */
public final class TextSource implements RowSource {
    private static final String INDEX = "pieces-3.json";

    private final ReadContext context;
    private final Upload upload;
    private final long mostBytes;
    private final Dialect dialect;
    private final FileSyntax syntax;
    private final @Nullable ColumnNames header;
    private @Nullable Cut cut;

    private record Cut(TextCutter.Index index, Records records, ColumnNames columns) {}

    public TextSource(ReadContext context, Upload upload, long mostBytes) throws IOException {
        this.context = context;
        this.upload = upload;
        this.mostBytes = mostBytes;
        this.dialect = context.options().dialect();
        try (Reader text = text()) {
            this.syntax = Sniffer.sniff(text, dialect.layout());
        }
        if (!(syntax instanceof Csv) && dialect.notation() == Notation.COMMA) {
            throw TickyardException.invalid("dialect.decimalMark", ",", "the file is JSON, whose numbers have points");
        }
        this.header = syntax instanceof Csv csv ? columns(csv.names(), csv.hasHeader(), csv) : null;
    }

    private Reader text() throws IOException {
        InputStream file = context.folder().read(Upload.CONTENT);
        try {
            return new TextDecoder(Decompression.unpack(file, mostBytes), dialect.charset());
        } catch (IOException | RuntimeException e) {
            file.close();
            throw e;
        }
    }

    private ColumnNames columns(List<String> names, boolean named, Splitter splitter) {
        return new ColumnNames(
                names,
                named,
                new Samples(() -> Uncheck.get(this::firstRecords), splitter, names.size(), dialect.nulls()));
    }

    private List<RawRecord> firstRecords() throws IOException {
        List<RawRecord> first = new ArrayList<>();
        try (Reader text = text()) {
            boolean unused = syntax.frameFirst(text, Samples.RECORDS, first::add);
        }
        return first;
    }

    @Override
    public Map<String, String> metadata() {
        return Map.of("source", upload.source());
    }

    @Override
    public String name() {
        return upload.name();
    }

    @Override
    public FoundFormat found() throws IOException, InterruptedException {
        TextCutter.Index index = cut().index;
        Set<Notation> marks = Set.copyOf(cut().records.layout().notations());
        return new FoundFormat(
                upload.workbook()
                        ? "xlsx"
                        : syntax instanceof Csv ? "csv" : syntax == JsonSyntax.LINES ? "jsonl" : "json",
                dialect.found(
                        index.charset(),
                        syntax instanceof Csv csv ? csv : null,
                        marks.size() == 1 ? marks.iterator().next() : Notation.UNKNOWN),
                index.whole());
    }

    @Override
    public Optional<String> symbol() {
        return syntax instanceof Csv csv ? csv.symbol() : Optional.empty();
    }

    @Override
    public Set<String> distinct(int column, Shortening shorten, int most) throws IOException, InterruptedException {
        return cut().records.distinct(context.spark(), column, shorten, most);
    }

    @Override
    public Optional<ColumnNames> header() {
        return Optional.ofNullable(header);
    }

    @Override
    public ColumnNames columns() throws IOException, InterruptedException {
        return header != null ? header : cut().columns;
    }

    @Override
    public Optional<DataType> type(int column) {
        return Optional.empty();
    }

    @Override
    public InputRows read(List<Field> fields) throws IOException, InterruptedException {
        DateVote dates = vote(fields.stream().mapToInt(Field::dateColumn), true);
        return InputRows.of(context, dates.records(), fields, notes(dates, List.of()));
    }

    @Override
    public InputRows readAll(Map<Integer, String> names) throws IOException, InterruptedException {
        DateVote dates = vote(names.keySet().stream().mapToInt(Integer::intValue), false);
        TypeInference inferred = TypeInference.of(context, dates.records(), names);
        return InputRows.of(context, dates.records(), inferred.fields(), notes(dates, inferred.warnings()));
    }

    private DateVote vote(IntStream columns, boolean expected) throws IOException, InterruptedException {
        return DateVote.of(context, cut().records, columns().samples(), columns, expected);
    }

    private List<Warning> notes(DateVote dates, List<Warning> more) throws IOException, InterruptedException {
        return Stream.of(cut().index.notes(), dates.warnings(), more)
                .flatMap(List::stream)
                .toList();
    }

    private Cut cut() throws IOException, InterruptedException {
        if (cut == null) {
            TextCutter.Index index = index();
            JavaRDD<RecordBytes> rdd = Pieces.read(context.spark(), context.folder(), index.pieces());
            List<String> names = syntax instanceof Csv csv ? csv.names() : keys(rdd.map(RecordBytes::raw));
            Splitter splitter = syntax instanceof Csv csv ? csv : new JsonFields(names);
            List<Notation> notations = index.notations().isEmpty()
                    ? Collections.nCopies(names.size(), dialect.notation())
                    : index.notations();
            boolean numbered = syntax != JsonSyntax.LINES
                    && IntStream.range(0, names.size())
                            .allMatch(i -> names.get(i).equals("_c" + i));
            cut = new Cut(
                    index, Records.of(rdd, names, splitter, notations, "line"), columns(names, !numbered, splitter));
        }
        return cut;
    }

    private TextCutter.Index index() throws IOException {
        Optional<TextCutter.Index> earlier = context.folder()
                .readJson(INDEX, TextCutter.Index.class)
                .filter(index -> index.dialect().equals(dialect));
        if (earlier.isPresent()) {
            return earlier.get();
        }
        try (BoundedInputStream file = BoundedInputStream.builder()
                        .setInputStream(context.folder().read(Upload.CONTENT))
                        .get();
                BufferedInputStream content = Decompression.unpack(file, mostBytes)) {
            TextCutter.Index index =
                    new TextCutter(context, syntax, content, () -> (double) file.getCount() / upload.bytes()).run();
            context.folder().writeJson(INDEX, index);
            return index;
        }
    }

    /** The keys of all objects, in the order in which they first occur. */
    private List<String> keys(JavaRDD<RawRecord> rdd) throws InterruptedException {
        Set<String> keys = new LinkedHashSet<>();
        context.spark().mapPartitions(rdd, TextSource::keysOf).forEach(keys::addAll);
        JsonFields.refuseIfTooMany(keys);
        if (keys.isEmpty()) {
            List<String> first = rdd.map(TextSource::whyNoKeys).take(1);
            throw TickyardException.unreadable("The file holds no JSON object with values." + String.join("", first));
        }
        return List.copyOf(keys);
    }

    private static String whyNoKeys(RawRecord record) {
        String flaw = record.flaw() != null
                ? record.flaw()
                : new JsonFields(List.of()).split(record.text()).flaw();
        return " The value on line " + record.line() + " " + Objects.requireNonNullElse(flaw, "has no keys") + ".";
    }

    private static Set<String> keysOf(Iterator<RawRecord> records) {
        Set<String> keys = new LinkedHashSet<>();
        records.forEachRemaining(record -> JsonFields.addKeys(record.text(), keys));
        return keys;
    }
}
