package io.tickyard.console;

import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.media.Schema;
import io.swagger.v3.oas.annotations.tags.Tag;
import io.tickyard.market.Dataset;
import io.tickyard.market.Parameter;
import io.tickyard.market.TimeScale;
import io.tickyard.platform.Upstream;
import java.util.List;
import java.util.stream.Stream;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

/** Tells a client what it may ask for. The console builds its form from this. */
@RestController
@Tag(name = "Service", description = "The service itself")
class AboutController {
    private final About about;

    record About(
            @Schema(
                    description = "Where extractions get their rows",
                    allowableValues = {"alpaca", "simulator"})
            String source,

            List<Offer> datasets,

            @Schema(description = "The page on which the console opens", example = "jobs")
            String firstPage) {}

    @Schema(name = "Dataset")
    record Offer(
            @Schema(description = "Extracted by POST /jobs/{type}", example = "bars")
            String type,

            @Schema(example = "stocks") String assetClass,

            @Schema(description = "The fields of its request that other datasets may lack")
            List<String> parameters,

            @Schema(description = "Which of symbols, universe, start and end its request takes")
            List<String> selectors) {

        static Offer of(Dataset dataset) {
            return new Offer(
                    dataset.kind().label(),
                    dataset.assetClass().label(),
                    dataset.parameters().stream().map(Parameter::label).toList(),
                    Stream.of("symbols", "universe", "start", "end")
                            .filter(field -> switch (field) {
                                case "symbols" -> !dataset.kind().naming().isEmpty();
                                case "universe" -> !dataset.isOfTradingApi();
                                default -> dataset.kind().times() != TimeScale.PRESENT;
                            })
                            .toList());
        }
    }

    AboutController(Upstream upstream, @Value("${tickyard.console.first-page:jobs}") String firstPage) {
        this.about = new About(
                upstream.source(), Stream.of(Dataset.values()).map(Offer::of).toList(), firstPage);
    }

    @GetMapping("/about")
    @Operation(summary = "See the source of the data, and the datasets on offer")
    About getAbout() {
        return about;
    }
}
