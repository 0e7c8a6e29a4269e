package io.tickyard.query;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonProperty;
import io.tickyard.errors.TickyardException;
import io.tickyard.jobs.JobRequest;
import io.tickyard.storage.results.OutputRequest;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The body of a query job, as it was written or as it was resolved. */
@JsonInclude(JsonInclude.Include.NON_NULL)
record QueryRequest(
        @Nullable String sql,
        @Nullable String timeout,
        @Nullable OutputRequest output,
        @Override @JsonProperty("notify") @Nullable List<String> webhooks)
        implements JobRequest {

    String text() {
        if (sql == null || sql.isBlank()) {
            throw TickyardException.invalid("sql is missing: give a query such as SELECT * FROM daily_bars LIMIT 10");
        }
        return sql;
    }
}
