package io.tickyard.read.rows;

import io.tickyard.storage.columns.Batch;
import io.tickyard.storage.columns.ColumnSpec;
import io.tickyard.storage.formats.Batches;
import io.tickyard.storage.formats.Encoder;
import io.tickyard.storage.formats.Encoding;
import io.tickyard.storage.formats.FractionDigits;
import io.tickyard.storage.tables.OpenSnapshot;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A few rows, which are at hand. */
public record ListedRows(
        @Override @Nullable OpenSnapshot table,
        @Override Map<String, String> metadata,
        List<ColumnSpec> columns,
        List<List<@Nullable Object>> rows)
        implements RowsAnswer {
    @Override
    public String identity() {
        return rows.toString();
    }

    @Override
    public long weight() {
        return 0;
    }

    @Override
    public void write(Encoding encoding, Map<String, String> all, OutputStream out) throws IOException {
        Batch batch = new Batch(columns);
        rows.forEach(batch::addRow);
        Batches.Source source = () ->
                Batches.of(Stream.of(batch).filter(some -> some.rows() > 0).iterator());
        Encoder encoder = encoding.open(
                out,
                columns,
                all,
                FractionDigits.of(
                        encoding, columns, times -> List.of(() -> source.open().map(some -> some.project(times)))));
        encoder.writeAll(List.of(source));
        encoder.finish();
    }
}
