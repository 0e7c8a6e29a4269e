package io.tickyard.candles;

import io.tickyard.jobs.JobForm;
import io.tickyard.storage.results.OutputRequest;
import io.tickyard.uploads.SourceIntake;
import io.tickyard.uploads.SourceJobs;
import io.tickyard.uploads.Uploads;
import io.tickyard.uploads.market.MarketFields;
import java.io.IOException;
import java.util.Arrays;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/** Takes candles jobs. */
@Component
final class CandleIntake extends SourceIntake<CandleRequest> {
    private static final String CONFIG = "config";

    private final CandleOutput output;
    private final CandleJob job;

    CandleIntake(SourceJobs sources, Uploads uploads, CandleOutput output, CandleJob job) {
        super(CandleRequest.class, CandleJob.TYPE, sources, uploads, CONFIG);
        this.output = output;
        this.job = job;
    }

    @Override
    protected Checked check(CandleRequest request, @Nullable JobForm form) throws IOException {
        Map<String, String> config = form == null
                ? null
                : form.text(CONFIG).map(ClassicConfig::parse).orElse(null);
        Recipe recipe = Recipe.parse(request, config);
        OutputRequest destination = output.resolve(recipe, request.output());
        return new Checked(
                Arrays.asList(request, config),
                source -> {
                    MarketFields.ofHeader(source, recipe.asked(request))
                            .ifPresent(found -> recipe.plan(new InputColumns(source, found, recipe), request, null));
                    return recipe.toRequest(request, source.name(), destination);
                },
                (source, scratch) -> job.preview(request, recipe, source, scratch));
    }
}
