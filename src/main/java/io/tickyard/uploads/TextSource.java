package io.tickyard.uploads;

import static java.util.stream.Collectors.joining;

import io.tickyard.errors.TickyardException;
import io.tickyard.errors.WarningCode;
import io.tickyard.jobs.Outcome.Warning;
import io.tickyard.uploads.text.CodePages;
import io.tickyard.uploads.text.Csv;
import io.tickyard.uploads.text.JsonFields;
import io.tickyard.uploads.text.NotationVote;
import io.tickyard.uploads.text.Packing;
import io.tickyard.uploads.text.PlainStretches;
import io.tickyard.uploads.text.RawRecord;
import io.tickyard.uploads.text.RecordBytes;
import io.tickyard.uploads.text.Sniffer;
import io.tickyard.uploads.text.Syntax;
import io.tickyard.uploads.text.TextDecoder;
import io.tickyard.uploads.text.Unreadable;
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
import java.util.function.LongUnaryOperator;
import org.apache.commons.io.input.BoundedInputStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.types.DataType;
import org.jspecify.annotations.Nullable;

/** An uploaded file of CSV, JSON or JSON Lines. */
final class TextSource implements Source {
    private static final String INDEX = "pieces-2.json";
    private static final double CUT = 0.3;
    private static final int RECORDS_BETWEEN_REPORTS = 50_000;

    private final ReadContext context;
    private final Upload upload;
    private final long mostBytes;
    private final Dialect dialect;
    private final Syntax syntax;
    private final List<Warning> notes = new ArrayList<>();
    private @Nullable Records records;

    /** What cutting the file found. It is written last, so a job that finds it need not cut again. */
    record Index(Dialect dialect, List<Pieces.Piece> pieces, List<Notation> notations, List<Warning> notes) {}

    TextSource(ReadContext context, Upload upload, long mostBytes) throws IOException {
        this.context = context;
        this.upload = upload;
        this.mostBytes = mostBytes;
        this.dialect = context.options().dialect();
        try (InputStream file = context.folder().read(Upload.CONTENT);
                Reader text = new TextDecoder(Packing.unpack(file, mostBytes), dialect.charset())) {
            this.syntax = Sniffer.sniff(text, dialect.delimiterCharacter(), dialect.headerLine());
        }
        if (!(syntax instanceof Csv) && dialect.notation() == Notation.COMMA) {
            throw TickyardException.invalid("dialect.decimalMark", ",", "the file is JSON, whose numbers have points");
        }
    }

    @Override
    public Map<String, String> metadata() {
        return Map.of("source", upload.source());
    }

    @Override
    public Optional<ColumnNames> header() {
        return syntax instanceof Csv csv
                ? Optional.of(new ColumnNames(csv.names(), csv.hasHeader()))
                : Optional.empty();
    }

    @Override
    public ColumnNames columns() throws IOException, InterruptedException {
        return header().isPresent() ? header().get() : new ColumnNames(records().columns(), true);
    }

    @Override
    public Optional<DataType> type(int column) {
        return Optional.empty();
    }

    @Override
    public Reading read(List<Field> fields) throws IOException, InterruptedException {
        return Reading.of(context, records(), fields, notes);
    }

    @Override
    public Reading readAll(Map<Integer, String> names) throws IOException, InterruptedException {
        Inference inferred = Inference.of(context, records(), names);
        notes.addAll(inferred.warnings());
        return read(inferred.fields());
    }

    private Records records() throws IOException, InterruptedException {
        if (records == null) {
            Optional<Index> earlier =
                    context.folder().readJson(INDEX, Index.class).filter(index -> index.dialect.equals(dialect));
            Index index = earlier.isPresent() ? earlier.get() : cut();
            notes.addAll(index.notes);
            JavaRDD<RecordBytes> rdd = Pieces.read(context.spark(), context.folder(), index.pieces);
            List<String> columns = syntax instanceof Csv csv ? csv.names() : keys(rdd.map(RecordBytes::raw));
            records = new Records(
                    rdd,
                    columns,
                    syntax instanceof Csv csv ? csv : new JsonFields(columns),
                    index.notations.isEmpty()
                            ? Collections.nCopies(columns.size(), dialect.notation())
                            : index.notations,
                    "line");
        }
        return records;
    }

    private Index cut() throws IOException {
        NotationVote vote = syntax instanceof Csv csv && dialect.decimalMark() == null ? new NotationVote(csv) : null;
        Pieces pieces = new Pieces(context.folder());
        List<Warning> found = new ArrayList<>();
        long[] seen = {0};
        try (BoundedInputStream file = BoundedInputStream.builder()
                        .setInputStream(context.folder().read(Upload.CONTENT))
                        .get();
                BufferedInputStream content = Packing.unpack(file, mostBytes)) {
            PlainStretches plain = syntax instanceof Csv csv && Packing.isAsStored(content)
                    ? new PlainStretches(content, csv, () -> vote == null || vote.isSettled())
                    : null;
            TextDecoder text =
                    new TextDecoder(plain == null ? content : new BufferedInputStream(plain), dialect.charset());
            LongUnaryOperator inFile = plain == null ? LongUnaryOperator.identity() : plain::lineInFile;
            List<Long> skipped = syntax.frame(text, record -> {
                for (PlainStretches.Stretch before;
                        plain != null && (before = plain.takeBefore(record.line())) != null; ) {
                    pieces.add(before);
                }
                pieces.add(inFile.applyAsLong(record.line()), record);
                if (vote != null) {
                    vote.see(record);
                }
                if (++seen[0] % RECORDS_BETWEEN_REPORTS == 0) {
                    context.report(CUT * file.getCount() / upload.bytes(), seen[0]);
                }
            });
            text.guess().map(TextSource::guessed).ifPresent(found::add);
            if (!skipped.isEmpty()) {
                found.add(skipped(skipped.stream().map(inFile::applyAsLong).toList()));
            }
        }
        if (vote != null) {
            vote.assumedDecimal().map(TextSource::assumed).ifPresent(found::add);
        }
        Index index = new Index(dialect, pieces.finish(), vote == null ? List.of() : vote.byColumn(), found);
        context.folder().writeJson(INDEX, index);
        return index;
    }

    /** The keys of all objects, in the order in which they first occur. */
    private List<String> keys(JavaRDD<RawRecord> rdd) throws InterruptedException {
        Set<String> keys = new LinkedHashSet<>();
        context.spark().mapPartitions(rdd, TextSource::keysOf).forEach(keys::addAll);
        JsonFields.refuseIfTooMany(keys);
        if (keys.isEmpty()) {
            List<String> first = rdd.map(TextSource::whyNoKeys).take(1);
            throw Unreadable.because("The file holds no JSON object with values." + String.join("", first));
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

    private static Warning guessed(CodePages.Guess guess) {
        return new Warning(
                WarningCode.ENCODING_GUESSED,
                "The file is not Unicode, and was read as " + guess.charset()
                        + (guess.example().isEmpty() ? "" : ", which gives " + TickyardException.quote(guess.example()))
                        + ". If that is wrong, set dialect.encoding.");
    }

    private static Warning skipped(List<Long> lines) {
        return new Warning(
                WarningCode.LINES_SKIPPED,
                "Text above the header, and repeats of the header, were skipped, starting with "
                        + (lines.size() == 1 ? "line " : "lines ")
                        + lines.stream().map(Object::toString).collect(joining(", "))
                        + ". If the header is elsewhere, set dialect.headerLine.");
    }

    private static Warning assumed(String value) {
        return new Warning(
                WarningCode.DECIMAL_MARK_ASSUMED,
                "The point in values such as " + TickyardException.quote(value) + " was read as a decimal mark. If it"
                        + " sets thousands apart, set dialect.decimalMark to \",\".");
    }
}
