package io.tickyard.extract;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.swagger.v3.oas.models.OpenAPI;
import io.swagger.v3.oas.models.Operation;
import io.swagger.v3.oas.models.examples.Example;
import io.tickyard.jobs.JobReplies;
import io.tickyard.market.Dataset;
import io.tickyard.market.RecordKind;
import java.io.UncheckedIOException;
import java.util.Objects;
import org.springdoc.core.customizers.OpenApiCustomizer;
import org.springframework.stereotype.Component;

/** Gives each extraction route its own name, and an example for each of its datasets. */
@Component
final class ExtractDocument implements OpenApiCustomizer {
    static final String TAG = "Extract";

    private static final String JSON = "application/json";

    private final ObjectMapper json;

    ExtractDocument(ObjectMapper json) {
        this.json = json;
    }

    @Override
    public void customise(OpenAPI api) {
        for (Dataset dataset : Dataset.values()) {
            RecordKind kind = dataset.kind();
            Operation route = Objects.requireNonNull(api.getPaths().get("/jobs/" + kind.label()))
                    .getPost();
            route.operationId("extract_" + kind.replyKey())
                    .summary("Extract " + kind.label().replace('-', ' '));
            Objects.requireNonNull(route.getRequestBody().getContent().get(JSON))
                    .addExamples(
                            // The document is sorted by key, and Swagger UI offers the first example.
                            dataset == Dataset.of(kind)
                                    ? "basic"
                                    : dataset.assetClass().label(),
                            new Example().summary(dataset.assetClass().label()).value(example(dataset)));
            JobReplies.describeDryRun(api, route, Estimator.Estimate.class);
        }
    }

    private Object example(Dataset dataset) {
        String symbols = switch (dataset.assetClass()) {
            case STOCKS -> "'symbols': ['AAPL', 'MSFT']";
            case OPTIONS -> "'assetClass': 'options', 'symbols': ['AAPL240308C00172500']";
            case CRYPTO -> "'assetClass': 'crypto', 'symbols': ['BTC/USD']";
        };
        String fields = switch (dataset.kind()) {
            case BARS -> symbols + ", 'timeframe': '1Min', 'start': '2024-03-04', 'end': '2024-03-08'";
            case TRADES, QUOTES -> symbols + ", 'start': '2024-03-05 15:00', 'end': '2024-03-05 15:05'";
            case AUCTIONS, NEWS -> symbols + ", 'start': '2024-03-04', 'end': '2024-03-08'";
            case CORPORATE_ACTIONS ->
                symbols + ", 'types': ['dividend', 'split'], 'start': '2020-01-01', 'end': '2024-12-31'";
            case OPTION_CONTRACTS ->
                "'underlyings': ['SPY'], 'expirationFrom': '2024-03-01', 'expirationTo': '2024-03-31'";
            case ASSETS -> "'assetClass': '" + dataset.assetClass().label() + "', 'status': 'active'";
            case CALENDAR -> "'start': '2024-01-01', 'end': '2024-12-31'";
        };
        try {
            return json.readTree(("{" + fields + ", 'output': {'format': 'parquet'}}").replace('\'', '"'));
        } catch (JsonProcessingException e) {
            throw new UncheckedIOException(e);
        }
    }
}
