package io.tickyard.console;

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
class AboutController {
    private final About about;

    record About(String source, List<DatasetView> datasets, String firstPage) {}

    /**
     * A dataset that can be extracted.
     *
     * @param parameters the fields of its request that other datasets may lack
     * @param selectors which of symbols, universe, start and end its request takes
     */
    record DatasetView(String type, String assetClass, List<String> parameters, List<String> selectors) {

        static DatasetView of(Dataset dataset) {
            return new DatasetView(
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
                upstream.source(),
                Stream.of(Dataset.values()).map(DatasetView::of).toList(),
                firstPage);
    }

    @GetMapping("/about")
    About getAbout() {
        return about;
    }
}
