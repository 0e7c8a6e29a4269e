package io.tickyard.audit.check;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonProperty;
import io.tickyard.jobs.Intake;
import io.tickyard.jobs.JobOrder;
import io.tickyard.jobs.JobRequest;
import io.tickyard.jobs.Submission;
import io.tickyard.platform.Upstream;
import io.tickyard.storage.tables.TableName;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/** Takes checks. */
@Component
final class CheckIntake extends Intake<CheckIntake.CheckRequest> {
    private final Upstream upstream;

    @JsonInclude(JsonInclude.Include.NON_NULL)
    record CheckRequest(
            @Override @JsonProperty("notify") @Nullable List<String> webhooks) implements JobRequest {
        static final CheckRequest PLAIN = new CheckRequest(null);
    }

    CheckIntake(Upstream upstream) {
        super(CheckRequest.class, CheckJob.TYPE);
        this.upstream = upstream;
    }

    @Override
    protected Optional<CheckRequest> withoutBody() {
        return Optional.of(CheckRequest.PLAIN);
    }

    @Override
    protected Set<TableName> reads(String type, CheckRequest request) {
        return Set.of();
    }

    @Override
    protected Submission prepare(JobOrder<CheckRequest> order) {
        return order.submission(upstream.source(), CheckRequest.PLAIN, true);
    }
}
