package io.tickyard.jobs;

import io.tickyard.results.FileOutput;
import io.tickyard.results.Manifest;
import io.tickyard.results.OutputRequest;
import io.tickyard.results.Publisher;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/** Sends a job's DataFrame wherever its request's {@code output} says. */
@Component
public final class Outputs {
    private final Publisher publisher;

    Outputs(Publisher publisher) {
        this.publisher = publisher;
    }

    /** Checks an output against the columns that it will get, and returns it with its defaults filled in. */
    public OutputRequest resolve(@Nullable OutputRequest request, StructType columns) {
        return FileOutput.parse(Objects.requireNonNullElse(request, OutputRequest.DEFAULT), columns)
                .toRequest();
    }

    /**
     * Writes the rows. Files keep their order, unless the output asks for another.
     *
     * @param metadata what the rows are, such as {@code dataset} and {@code timeframe}; the job's source is added
     * @param rejects a file that is already in the job's result folder
     */
    public Outcome.Result write(
            JobContext job,
            Dataset<Row> rows,
            @Nullable OutputRequest request,
            Map<String, String> metadata,
            Manifest.@Nullable File rejects)
            throws IOException, InterruptedException {
        Map<String, String> described = new HashMap<>(metadata);
        described.putIfAbsent("source", job.source());
        FileOutput output = FileOutput.parse(Objects.requireNonNullElse(request, OutputRequest.DEFAULT), rows.schema());
        return Outcome.Result.of(
                publisher.publish(rows, new Publisher.Order(job.result(), output, described, rejects)));
    }
}
