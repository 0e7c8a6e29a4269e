package io.tickyard.storage.tables;

import io.tickyard.storage.results.OutputRequest.Buckets;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.iceberg.PartitionField;
import org.apache.iceberg.SortDirection;
import org.apache.iceberg.Table;
import org.jspecify.annotations.Nullable;

/**
 * How a table's rows are divided and ordered, in the words of a request. It is fixed when the table is made.
 *
 * @param partitionBy without the buckets
 */
public record TableLayout(
        List<String> partitionBy, @Nullable Buckets bucketBy, List<String> sortBy) {

    private static final Pattern BUCKET = Pattern.compile("bucket\\[(\\d+)]");

    public static TableLayout of(Table table) {
        List<String> partitionBy = new ArrayList<>();
        Buckets buckets = null;
        for (PartitionField field : table.spec().fields()) {
            String column = table.schema().findColumnName(field.sourceId());
            OptionalInt count = buckets(field);
            if (count.isPresent()) {
                buckets = new Buckets(column, count.getAsInt());
            } else {
                partitionBy.add(field.transform().isIdentity() ? column : field.transform() + "(" + column + ")");
            }
        }
        return new TableLayout(
                partitionBy,
                buckets,
                table.sortOrder().fields().stream()
                        .map(field -> table.schema().findColumnName(field.sourceId())
                                + (field.direction() == SortDirection.DESC ? " desc" : ""))
                        .toList());
    }

    public static OptionalInt buckets(PartitionField field) {
        Matcher bucket = BUCKET.matcher(field.transform().toString());
        return bucket.matches() ? OptionalInt.of(Integer.parseInt(bucket.group(1))) : OptionalInt.empty();
    }
}
