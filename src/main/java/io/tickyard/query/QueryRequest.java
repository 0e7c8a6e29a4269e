package io.tickyard.query;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonProperty;
import io.swagger.v3.oas.annotations.media.Schema;
import io.tickyard.errors.TickyardException;
import io.tickyard.storage.results.OutputRequest;
import io.tickyard.webhooks.Webhooks;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The body of a query job, as it was written or as it was resolved. */
@JsonInclude(JsonInclude.Include.NON_NULL)
record QueryRequest(
        @Schema(
                description = "One Spark SQL query over the service's tables, by their plain names",
                requiredMode = Schema.RequiredMode.REQUIRED)
        @Nullable
        String sql,

        @Schema(description = "A shorter time limit than the service's own, such as 30s") @Nullable
        String timeout,

        @Nullable OutputRequest output,

        @Schema(description = Webhooks.NOTIFY) @JsonProperty("notify") @Nullable
        List<String> webhooks) {

    String text() {
        if (sql == null || sql.isBlank()) {
            throw TickyardException.invalid("sql is missing: give a query such as SELECT * FROM daily_bars LIMIT 10");
        }
        return sql;
    }
}
