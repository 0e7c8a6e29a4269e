package io.tickyard.read;

import io.tickyard.errors.ErrorCode;
import io.tickyard.errors.TickyardException;
import io.tickyard.platform.Probe;
import io.tickyard.storage.warehouse.Outage;
import io.tickyard.storage.warehouse.Warehouse;
import java.time.Duration;
import java.util.Optional;
import org.springframework.stereotype.Component;
import org.springframework.web.context.request.RequestAttributes;
import org.springframework.web.context.request.RequestContextHolder;

/** Tells an HTTP request at once that the warehouse in S3 is away. */
@Component
final class WarehouseOutage implements Outage {
    private static final Duration PATIENCE = Duration.ofSeconds(5);
    private static final String CHECKED = WarehouseOutage.class.getName();

    private final Optional<Probe<Boolean>> probe;

    WarehouseOutage(Warehouse warehouse) {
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
    @Override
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
