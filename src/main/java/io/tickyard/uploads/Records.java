package io.tickyard.uploads;

import io.tickyard.platform.spark.SparkEngine;
import io.tickyard.uploads.text.RecordBytes;
import io.tickyard.uploads.text.Splitter;
import io.tickyard.uploads.values.Notation;
import java.util.Iterator;
import java.util.List;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.function.Function;

/**
 * An input's records as text, and what it takes to split and read them.
 *
 * @param notations one for each of {@code columns}
 * @param unit what a record's number counts: line or row
 */
record Records(
        JavaRDD<RecordBytes> rdd, List<String> columns, Splitter splitter, List<Notation> notations, String unit) {

    /** Runs a task on each partition, and returns the results in order. */
    <R> List<R> scan(SparkEngine spark, Function<Iterator<RecordBytes>, R> task) throws InterruptedException {
        return spark.mapPartitions(rdd, task);
    }
}
