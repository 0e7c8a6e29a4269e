package io.tickyard.uploads.rows;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.collect.AbstractIterator;
import io.tickyard.engine.PartitionReports;
import io.tickyard.engine.RowBatches;
import io.tickyard.errors.Reject;
import io.tickyard.errors.TickyardException;
import io.tickyard.market.ReadMode;
import io.tickyard.storage.columns.Batch;
import io.tickyard.storage.columns.BatchColumn;
import io.tickyard.storage.columns.ColumnSpec;
import io.tickyard.storage.columns.ValueType;
import io.tickyard.storage.results.RejectsFile;
import io.tickyard.storage.warehouse.Folder;
import io.tickyard.uploads.syntax.Cells;
import io.tickyard.uploads.syntax.PlainCells;
import io.tickyard.uploads.syntax.RawRecord;
import io.tickyard.uploads.syntax.RecordBytes;
import io.tickyard.uploads.values.BadValue;
import io.tickyard.uploads.values.Notation;
import io.tickyard.uploads.values.TimeStyle;
import java.io.IOException;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.io.IOUtils;
import org.apache.spark.TaskContext;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.GenericInternalRow;
import org.apache.spark.util.TaskCompletionListener;
import org.jspecify.annotations.Nullable;

/** Turns records into batches within Spark's tasks. Each task keeps its malformed records in a file of its own. */
final class RecordParser implements Serializable {
    private static final long serialVersionUID = 1;

    private static final int BYTES_A_BATCH = 8 << 20;

    private final List<Field> fields;
    private final List<ColumnSpec> specs;
    private final Records.RecordLayout layout;
    private final ReadOptions options;
    private final Folder folder;
    private final PartitionReports<ParseReport> reports;

    /**
     * What one partition held.
     *
     * @param fatal the record at which the task gave up
     * @param firstZero the number of the first good record with a price of zero, or 0
     * @param cutColumns those whose times lost digits below the microsecond
     */
    record ParseReport(
            long records,
            long malformed,
            @Nullable Reject first,
            @Nullable Reject fatal,
            long firstZero,
            List<Integer> cutColumns)
            implements Serializable {}

    /** @param columns the fields' columns, and then that for the text of malformed records, if those are kept */
    RecordParser(
            List<Field> fields,
            List<ColumnSpec> columns,
            Records records,
            ReadContext context,
            PartitionReports<ParseReport> reports) {

        this.specs = List.copyOf(columns);
        this.fields = List.copyOf(fields);
        this.layout = records.layout();
        this.options = context.options();
        this.folder = context.folder();
        this.reports = reports;
    }

    static String rejectsName(int partition) {
        return "rejects-" + partition + ".jsonl";
    }

    Iterator<Batch> rows(int partition, Iterator<RecordBytes> records) {
        return new ParsedBatches(partition, records);
    }

    /** One field that the input has. */
    private record Parsers(int place, Field field, PlainParser plain, FieldParser parser) {}

    private final class ParsedBatches extends AbstractIterator<Batch> {
        private final int partition;
        private final Iterator<RecordBytes> records;
        private final Parsers[] readers = IntStream.range(0, fields.size())
                .filter(i -> fields.get(i).isPresent())
                .mapToObj(i -> {
                    Field field = fields.get(i);
                    Notation notation = layout.notations().get(field.column());
                    TimeStyle style = field.dateColumn() == Field.ABSENT
                            ? TimeStyle.UNKNOWN
                            : layout.styles().get(field.dateColumn());
                    return new Parsers(
                            i,
                            field,
                            new PlainParser(field, notation, style, options),
                            new FieldParser(field, notation, style, options));
                })
                .toArray(Parsers[]::new);
        private final PlainCells plain =
                new PlainCells(layout.splitter(), options.dialect().nulls().isEmpty());
        private final boolean permissive = options.readMode() == ReadMode.PERMISSIVE;
        private final int[] prices = IntStream.range(0, readers.length)
                .filter(i -> readers[i].field.meaning() == Field.Meaning.PRICE)
                .toArray();
        private long firstZero;
        private long seen;
        private long malformed;
        private @Nullable Reject first;
        private @Nullable Reject fatal;
        private final RejectsFile rejects;

        ParsedBatches(int partition, Iterator<RecordBytes> records) {
            this.partition = partition;
            this.records = records;
            this.rejects = new RejectsFile(folder, rejectsName(partition));
            TaskContext.get().addTaskCompletionListener((TaskCompletionListener) task -> IOUtils.closeQuietly(rejects));
        }

        @Override
        protected @Nullable Batch computeNext() {
            try {
                while (fatal == null && records.hasNext()) {
                    Batch batch = nextBatch();
                    if (batch.rows() > 0) {
                        return batch;
                    }
                }
                finish();
                return endOfData();
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }

        private Batch nextBatch() throws IOException {
            Batch read = new Batch(
                    Stream.of(readers).map(reader -> specs.get(reader.place)).toList());
            BatchColumn corrupt = new BatchColumn(ValueType.TEXT);
            for (long bytes = 0;
                    bytes < BYTES_A_BATCH && read.rows() < Batch.USUAL_ROWS && fatal == null && records.hasNext(); ) {
                RecordBytes record = records.next();
                bytes += record.length();
                seen++;
                Reject reject = fill(record, read);
                if (reject != null) {
                    keep(reject);
                }
                if (reject != null && !permissive) {
                    read.truncate(read.rows());
                    continue;
                }
                noteZero(record, read);
                read.endRow();
                if (reject != null) {
                    corrupt.addBytes(record.raw().text().getBytes(UTF_8));
                } else if (permissive) {
                    corrupt.addNull();
                }
            }
            Stream<BatchColumn> values = IntStream.range(0, fields.size())
                    .mapToObj(i -> fields.get(i).isPresent()
                            ? read.column(specs.get(i).name())
                            : BatchColumn.ofNulls(specs.get(i).type(), read.rows()));
            return new Batch(
                    specs,
                    Stream.concat(values, Stream.of(corrupt))
                            .limit(specs.size())
                            .toList(),
                    read.rows());
        }

        private void noteZero(RecordBytes record, Batch read) {
            for (int price : prices) {
                if (firstZero == 0 && read.column(price).real(read.rows()) == 0) {
                    firstZero = record.raw().line();
                }
            }
        }

        /** Adds every value that can be read, or a null, and returns the first thing wrong with the record. */
        private @Nullable Reject fill(RecordBytes record, Batch batch) {
            int done = 0;
            boolean isPlain = plain.split(record);
            while (isPlain && done < readers.length && addPlainly(record, done, batch)) {
                done++;
            }
            if (isPlain && done == readers.length) {
                return null;
            }
            RawRecord raw = record.raw();
            Cells cells = layout.splitter().split(raw.text());
            String flaw = raw.flaw() != null ? raw.flaw() : cells.flaw();
            Reject reject = flaw == null ? null : Reject.inFile(raw.line(), null, "the record " + flaw, raw.text());
            for (int i = done; i < readers.length; i++) {
                if (!isPlain || !addPlainly(record, i, batch)) {
                    Reject own = parse(raw, cells, readers[i], flaw == null, batch.column(i));
                    reject = reject == null ? own : reject;
                }
            }
            return reject;
        }

        private boolean addPlainly(RecordBytes record, int i, Batch batch) {
            int column = readers[i].field.column();
            return readers[i].plain.add(record.bytes(), plain.from(column), plain.to(column), batch.column(i));
        }

        private @Nullable Reject parse(RawRecord record, Cells cells, Parsers reader, boolean sound, BatchColumn into) {
            try {
                InternalRow value = new GenericInternalRow(new @Nullable Object[] {reader.parser.parse(cells)});
                RowBatches.add(value, 0, reader.field.type(), into);
                return null;
            } catch (BadValue bad) {
                into.addNull();
                Reject reject = reject(record, cells, reader.field, bad);
                if (bad.isAmbiguous() && sound && fatal == null) {
                    fatal = reject;
                }
                return reject;
            }
        }

        private Reject reject(RawRecord record, Cells cells, Field field, BadValue bad) {
            String value = cells.get(field.column());
            String date = field.dateColumn() == Field.ABSENT ? null : cells.get(field.partner());
            return Reject.inFile(
                    record.line(),
                    layout.columns().get(field.column()),
                    (value == null ? "the value" : TickyardException.quote(date == null ? value : date + " " + value))
                            + " " + bad.getMessage(),
                    record.text());
        }

        private void keep(Reject reject) throws IOException {
            malformed++;
            if (options.readMode() == ReadMode.FAILFAST) {
                fatal = reject;
            }
            first = first == null ? reject : first;
            rejects.add(reject);
        }

        private void finish() throws IOException {
            rejects.commit();
            List<Integer> cut = Stream.of(readers)
                    .filter(reader -> reader.parser.hasCutNanoseconds() || reader.plain.hasCutNanoseconds())
                    .map(reader -> reader.field.column())
                    .toList();
            reports.report(partition, new ParseReport(seen, malformed, first, fatal, firstZero, cut));
        }
    }
}
