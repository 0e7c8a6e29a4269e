package io.tickyard.testing;

import java.time.Instant;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.arrow.vector.DateDayVector;
import org.apache.arrow.vector.FieldVector;
import org.apache.arrow.vector.TimeStampVector;
import org.apache.arrow.vector.VarCharVector;
import org.apache.arrow.vector.VectorSchemaRoot;

/** Arrow rows as the plain values that {@link DuckDb} gives too. */
public final class ArrowRows {
    private ArrowRows() {}

    public static List<Map<String, Object>> of(VectorSchemaRoot root) {
        List<Map<String, Object>> rows = new ArrayList<>();
        for (int i = 0; i < root.getRowCount(); i++) {
            Map<String, Object> row = new LinkedHashMap<>();
            for (FieldVector vector : root.getFieldVectors()) {
                row.put(vector.getName(), vector.isNull(i) ? null : value(vector, i));
            }
            rows.add(row);
        }
        return rows;
    }

    private static Object value(FieldVector vector, int row) {
        if (vector instanceof TimeStampVector times) {
            return Instant.EPOCH.plus(times.get(row), ChronoUnit.MICROS);
        } else if (vector instanceof DateDayVector dates) {
            return LocalDate.ofEpochDay(dates.get(row));
        }
        return vector instanceof VarCharVector ? vector.getObject(row).toString() : vector.getObject(row);
    }
}
