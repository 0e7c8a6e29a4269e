package io.tickyard.testing;

import io.tickyard.storage.columns.Batch;
import io.tickyard.storage.columns.BatchColumn;
import io.tickyard.storage.columns.ColumnSpec;
import io.tickyard.storage.formats.Batches;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Instant;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** A batch's rows as the plain values that {@link DuckDb} gives too. */
public final class BatchRows {
    private BatchRows() {}

    public static List<Map<String, Object>> of(Batches source) throws IOException {
        List<Map<String, Object>> rows = new ArrayList<>();
        try (source) {
            source.forEach(batch -> rows.addAll(of(batch)));
        }
        return rows;
    }

    public static List<Map<String, Object>> of(Batch batch) {
        List<Map<String, Object>> rows = new ArrayList<>();
        for (int row = 0; row < batch.rows(); row++) {
            Map<String, Object> values = new LinkedHashMap<>();
            for (int i = 0; i < batch.width(); i++) {
                values.put(
                        batch.spec(i).name(),
                        batch.column(i).isNull(row) ? null : value(batch.spec(i), batch.column(i), row));
            }
            rows.add(values);
        }
        return rows;
    }

    private static Object value(ColumnSpec spec, BatchColumn column, int row) {
        return switch (spec.type()) {
            case BOOLEAN -> (Object) (column.number(row) != 0);
            case INT -> (Object) (int) column.number(row);
            case FLOAT -> (Object) (float) column.real(row);
            case DECIMAL -> new BigDecimal(new BigInteger(column.binary(row)), spec.scale());
            case DATE -> LocalDate.ofEpochDay(column.number(row));
            case TIMESTAMP -> Instant.EPOCH.plus(column.number(row), ChronoUnit.MICROS);
            default -> column.value(row);
        };
    }
}
