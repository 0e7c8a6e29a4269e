package io.tickyard.uploads;

import com.google.common.collect.AbstractIterator;
import io.tickyard.errors.Reject;
import io.tickyard.errors.TickyardException;
import io.tickyard.market.ReadMode;
import io.tickyard.storage.results.RejectsFile;
import io.tickyard.storage.warehouse.Folder;
import io.tickyard.uploads.text.Cells;
import io.tickyard.uploads.text.RawRecord;
import io.tickyard.uploads.text.Splitter;
import io.tickyard.uploads.values.BadValue;
import io.tickyard.uploads.values.Notation;
import java.io.IOException;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.io.IOUtils;
import org.apache.spark.TaskContext;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.GenericInternalRow;
import org.apache.spark.unsafe.types.UTF8String;
import org.apache.spark.util.TaskCompletionListener;
import org.jspecify.annotations.Nullable;

/** Turns records into rows within Spark's tasks. Each task keeps its malformed records in a file of its own. */
final class Conversion implements Serializable {
    private static final long serialVersionUID = 1;

    private final List<Field> fields;
    private final List<String> columns;
    private final Splitter splitter;
    private final List<Notation> notations;
    private final ReadOptions options;
    private final Folder folder;
    private final Tallies<Findings> tallies;

    /**
     * What one partition held.
     *
     * @param fatal the record at which the task gave up
     * @param cutColumns those whose times lost digits below the microsecond
     */
    record Findings(
            long records,
            long malformed,
            @Nullable Reject first,
            @Nullable Reject fatal,
            List<Integer> cutColumns) implements Serializable {}

    Conversion(List<Field> fields, Records records, ReadContext context, Tallies<Findings> tallies) {
        this.fields = List.copyOf(fields);
        this.columns = records.columns();
        this.splitter = records.splitter();
        this.notations = records.notations();
        this.options = context.options();
        this.folder = context.folder();
        this.tallies = tallies;
    }

    static String rejectsName(int partition) {
        return "rejects-" + partition + ".jsonl";
    }

    Iterator<InternalRow> rows(int partition, Iterator<RawRecord> records) {
        return new Rows(partition, records);
    }

    private final class Rows extends AbstractIterator<InternalRow> {
        private final int partition;
        private final Iterator<RawRecord> records;
        private final List<FieldParser> parsers = fields.stream()
                .map(field -> new FieldParser(
                        field, field.isPresent() ? notations.get(field.column()) : Notation.UNKNOWN, options))
                .toList();
        private final boolean permissive = options.readMode() == ReadMode.PERMISSIVE;
        private long seen;
        private long malformed;
        private @Nullable Reject first;
        private @Nullable Reject fatal;
        private final RejectsFile rejects;

        Rows(int partition, Iterator<RawRecord> records) {
            this.partition = partition;
            this.records = records;
            this.rejects = new RejectsFile(folder, rejectsName(partition));
            TaskContext.get().addTaskCompletionListener((TaskCompletionListener) task -> IOUtils.closeQuietly(rejects));
        }

        @Override
        protected @Nullable InternalRow computeNext() {
            try {
                while (fatal == null && records.hasNext()) {
                    RawRecord record = records.next();
                    seen++;
                    @Nullable Object[] values = new Object[fields.size() + (permissive ? 1 : 0)];
                    Reject reject = fill(record, values);
                    if (reject == null) {
                        return new GenericInternalRow(values);
                    }
                    keep(reject);
                    if (permissive) {
                        values[fields.size()] = UTF8String.fromString(record.text());
                        return new GenericInternalRow(values);
                    }
                }
                finish();
                return endOfData();
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }

        /** Reads every value that can be read, and returns the first thing wrong with the record. */
        private @Nullable Reject fill(RawRecord record, @Nullable Object[] values) {
            Cells cells = splitter.split(record.text());
            String flaw = record.flaw() != null ? record.flaw() : cells.flaw();
            Reject reject =
                    flaw == null ? null : Reject.inFile(record.line(), null, "the record " + flaw, record.text());
            for (int i = 0; i < parsers.size(); i++) {
                try {
                    values[i] = parsers.get(i).parse(cells);
                } catch (BadValue bad) {
                    Reject own = reject(record, cells, fields.get(i), bad);
                    if (bad.isAmbiguous() && flaw == null && fatal == null) {
                        fatal = own;
                    }
                    reject = reject == null ? own : reject;
                }
            }
            return reject;
        }

        private Reject reject(RawRecord record, Cells cells, Field field, BadValue bad) {
            String value = cells.get(field.column());
            String date = cells.get(field.dateColumn());
            return Reject.inFile(
                    record.line(),
                    columns.get(field.column()),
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
            List<Integer> cut = IntStream.range(0, fields.size())
                    .filter(i -> parsers.get(i).hasCutNanoseconds())
                    .mapToObj(i -> fields.get(i).column())
                    .toList();
            tallies.report(partition, new Findings(seen, malformed, first, fatal, cut));
        }
    }
}
