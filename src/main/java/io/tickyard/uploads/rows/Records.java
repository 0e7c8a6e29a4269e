package io.tickyard.uploads.rows;

import io.tickyard.engine.SparkEngine;
import io.tickyard.uploads.syntax.Cells;
import io.tickyard.uploads.syntax.RecordBytes;
import io.tickyard.uploads.syntax.Splitter;
import io.tickyard.uploads.values.Notation;
import io.tickyard.uploads.values.TimeStyle;
import java.io.Serializable;
import java.util.Collections;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.function.Function;

/**
 * An input's records as text.
 *
 * @param unit what a record's number counts: line or row
 */
public record Records(JavaRDD<RecordBytes> rdd, RecordLayout layout, String unit) {
    /** What a task needs to split and read records. Each list has an entry for each column. */
    public record RecordLayout(
            List<String> columns, Splitter splitter, List<Notation> notations, List<TimeStyle> styles)
            implements Serializable {}

    public static Records of(
            JavaRDD<RecordBytes> rdd, List<String> columns, Splitter splitter, List<Notation> notations, String unit) {
        return new Records(
                rdd,
                new RecordLayout(columns, splitter, notations, Collections.nCopies(columns.size(), TimeStyle.UNKNOWN)),
                unit);
    }

    Records with(List<TimeStyle> found) {
        return new Records(rdd, new RecordLayout(layout.columns, layout.splitter, layout.notations, found), unit);
    }

    /** Up to so many different values of a column. */
    public Set<String> distinct(SparkEngine spark, int column, RowSource.Shortening shorten, int most)
            throws InterruptedException {
        Splitter cells = layout.splitter;
        Set<String> all = new LinkedHashSet<>();
        scan(spark, part -> {
                    Set<String> values = new LinkedHashSet<>();
                    while (part.hasNext() && values.size() < most) {
                        Cells record = cells.split(part.next().raw().text());
                        String value = record.flaw() == null ? record.get(column) : null;
                        if (value != null && !value.isBlank() && value.length() <= Field.LONGEST_SYMBOL) {
                            values.add(shorten.apply(value.strip()));
                        }
                    }
                    return values;
                })
                .forEach(all::addAll);
        return all;
    }

    /** Runs a task on each partition, and returns the results in order. */
    <R> List<R> scan(SparkEngine spark, Function<Iterator<RecordBytes>, R> task) throws InterruptedException {
        return spark.mapPartitions(rdd, task);
    }
}
