package io.tickyard.engine;

import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.util.CollectionAccumulator;

/**
 * Gathers one report from each partition while its rows flow on to other work. A partition that is computed again,
 * for a retry or a sample, still counts once. A task of a lazy DataFrame has no result in which to return its report,
 * and {@link TaskChannel} may lose a message, which will do for progress but not for counts.
 */
public final class PartitionReports<T extends Serializable> implements Serializable {
    private static final long serialVersionUID = 1;

    private final CollectionAccumulator<PartitionReport<T>> reports;

    private record PartitionReport<T>(int partition, T tally) implements Serializable {}

    public PartitionReports(SparkEngine spark) {
        this.reports = spark.session().sparkContext().collectionAccumulator();
    }

    /** In a task, when its partition has been read to the end. */
    public void report(int partition, T tally) {
        reports.add(new PartitionReport<>(partition, tally));
    }

    /** The reports of all partitions of {@code rows}, in order. If some are missing, the rows are computed for them. */
    public List<T> of(JavaRDD<?> rows) {
        if (received().size() < rows.getNumPartitions()) {
            rows.count();
        }
        return List.copyOf(received().values());
    }

    private Map<Integer, T> received() {
        Map<Integer, T> byPartition = new TreeMap<>();
        reports.value().forEach(report -> byPartition.put(report.partition, report.tally));
        return byPartition;
    }
}
