package io.tickyard.storage.warehouse;

import io.tickyard.errors.ErrorCode;
import io.tickyard.errors.TickyardException;
import io.tickyard.platform.Probe;
import java.time.Duration;
import java.util.Optional;
import org.springframework.stereotype.Component;
import org.springframework.web.context.request.RequestAttributes;
import org.springframework.web.context.request.RequestContextHolder;

/**
 * Keeps a caller from waiting on a warehouse in S3 that is away. Iceberg and the SDK try again for minutes, which suits
 * a job but not a request.
 */
@Component
public final class Outage {
    private static final Duration PATIENCE = Duration.ofSeconds(5);
    private static final String CHECKED = Outage.class.getName();

    private final Optional<Probe<Boolean>> probe;

    Outage(Warehouse warehouse) {
        this.probe = warehouse
                .bucket()
                .map(bucket -> new Probe<>(
                        "S3",
                        () -> {
                            bucket.check(warehouse.health().toString(), PATIENCE);
                            return true;
                        },
                        PATIENCE,
                        Duration.ZERO));
    }

    /** Asks once in each HTTP request, and not at all outside one. */
    public void failRequestIfAny() {
        RequestAttributes request = RequestContextHolder.getRequestAttributes();
        if (probe.isEmpty()
                || request == null
                || request.getAttribute(CHECKED, RequestAttributes.SCOPE_REQUEST) != null) {
            return;
        }
        if (probe.get().get().isEmpty()) {
            throw new TickyardException(
                    ErrorCode.STORAGE_FAILED,
                    "The warehouse in S3 is out of reach. Check the server, tickyard.warehouse and tickyard.s3; the service's log has the cause.");
        }
        request.setAttribute(CHECKED, true, RequestAttributes.SCOPE_REQUEST);
    }
}
