package io.tickyard.candles;

import io.tickyard.engine.Publisher;
import io.tickyard.engine.Rows;
import io.tickyard.errors.TickyardException;
import io.tickyard.jobs.JobContext;
import io.tickyard.jobs.Outcome;
import io.tickyard.jobs.Outputs;
import io.tickyard.storage.formats.Encoding;
import io.tickyard.storage.formats.Format;
import io.tickyard.storage.results.FileOutput;
import io.tickyard.storage.results.OutputRequest;
import java.io.IOException;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.apache.spark.storage.StorageLevel;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/** Sends candles to the classic files, or to any other output. */
@Component
final class CandleOutput {
    private final Outputs outputs;
    private final Publisher publisher;

    CandleOutput(Outputs outputs, Publisher publisher) {
        this.outputs = outputs;
        this.publisher = publisher;
    }

    /** The classic form brings its own files, unless the request asks for a table or a format other than CSV. */
    private static boolean isClassic(Recipe recipe, OutputRequest output) {
        return recipe.classic()
                && output.table() == null
                && (output.format() == null || Format.parse("output.format", output.format()) == Format.CSV);
    }

    /** Checks the output, and returns it with its defaults filled in. */
    OutputRequest resolve(Recipe recipe, @Nullable OutputRequest given) {
        OutputRequest output = Objects.requireNonNullElse(given, OutputRequest.DEFAULT);
        if (!isClassic(recipe, output)) {
            return outputs.resolve(
                    output, new CandleShape(CandleShape.Volume.WHOLE, null, recipe.every() != null).columns());
        }
        boolean header = !Boolean.FALSE.equals(output.header());
        if (!output.equals(
                new OutputRequest(output.format(), null, null, null, null, output.header(), null, null, null, null))) {
            throw TickyardException.invalid("output: the classic files take only header. For another layout, leave out"
                    + " config and preset, or choose another format.");
        }
        return new OutputRequest(Format.CSV.label(), null, null, null, null, header, null, null, null, null);
    }

    /** The result, if the output is a table that needs no rows from this run. */
    Optional<Outcome.Result> settled(JobContext job, OutputRequest output) throws IOException {
        return outputs.settled(job, output);
    }

    /** @param metadata holds the {@code zone} */
    Outcome.Result write(
            JobContext job,
            Candles candles,
            Recipe recipe,
            OutputRequest output,
            Map<String, String> metadata,
            Publisher.Check check)
            throws IOException, InterruptedException {
        Rows rows = new Rows.Streamed(candles.rows(), candles.shape().columns());
        boolean classic = isClassic(recipe, output);
        if (!classic && Outputs.keepsOrder(output, rows.columns())) {
            return outputs.write(job, rows, output, metadata, check);
        }
        // The check, a sort's sample and the sort itself each look at them.
        candles.rows().persist(StorageLevel.DISK_ONLY());
        try {
            return classic
                    ? Outcome.Result.of(publisher.publish(
                            rows,
                            new Publisher.Publication(job.result(), files(recipe, output, metadata), metadata, check)))
                    : outputs.write(job, rows, output, metadata, check);
        } finally {
            candles.rows().unpersist(false);
        }
    }

    private static FileOutput files(Recipe recipe, OutputRequest output, Map<String, String> metadata) {
        Encoding.Classic form = new Encoding.Classic(
                Objects.requireNonNull(metadata.get("zone")), Objects.requireNonNull(recipe.decimals()));
        return FileOutput.classic(form, !Boolean.FALSE.equals(output.header()));
    }
}
