package io.tickyard.alpaca;

import io.tickyard.market.Column;
import java.util.List;
import org.apache.arrow.vector.types.DateUnit;
import org.apache.arrow.vector.types.FloatingPointPrecision;
import org.apache.arrow.vector.types.TimeUnit;
import org.apache.arrow.vector.types.pojo.ArrowType;
import org.apache.arrow.vector.types.pojo.Field;
import org.apache.arrow.vector.types.pojo.Schema;

/** The Arrow form of a dataset's columns. */
public final class ArrowColumns {
    private ArrowColumns() {}

    public static Schema schema(List<Column> columns) {
        return new Schema(columns.stream().map(ArrowColumns::field).toList());
    }

    static Field field(Column column) {
        return Field.nullable(
                column.name(),
                switch (column.type()) {
                    case TEXT, TEXT_LIST -> ArrowType.Utf8.INSTANCE;
                    case DOUBLE -> new ArrowType.FloatingPoint(FloatingPointPrecision.DOUBLE);
                    case LONG -> new ArrowType.Int(Long.SIZE, true);
                    case TIMESTAMP -> new ArrowType.Timestamp(TimeUnit.MICROSECOND, "UTC");
                    case DATE -> new ArrowType.Date(DateUnit.DAY);
                });
    }
}
