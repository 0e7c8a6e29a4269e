package io.tickyard.soak;

import io.tickyard.simulator.ReceivedRequest;
import io.tickyard.testing.Api;
import io.tickyard.testing.ScheduleApi;
import io.tickyard.testing.TableApi;
import io.tickyard.testing.Tampering;
import java.time.LocalDate;
import java.util.List;
import java.util.Locale;
import java.util.Random;

/** The tables that schedules keep current. Each has a schedule of its own name. */
enum Kept {
    RAW("1Day", "raw"),
    ADJUSTED("1Day", "all"),
    MINUTE("1Min", "raw");

    final String timeframe;
    final String adjustment;

    Kept(String timeframe, String adjustment) {
        this.timeframe = timeframe;
        this.adjustment = adjustment;
    }

    static Kept any(Random random) {
        return List.of(values()).get(random.nextInt(values().length));
    }

    String label() {
        return name().toLowerCase(Locale.ROOT);
    }

    /** Whether the request is one that this table's sync is sure to make. */
    boolean asks(ReceivedRequest request) {
        return Tampering.requestsFor(timeframe).test(request)
                && request.parameter("adjustment").orElse("raw").equals(adjustment);
    }

    /** As the manual advises: a sync each night, and then an audit of what it brought. */
    void schedule(Api api, LocalDate start) {
        String fields = "'universe': {'status': 'all'}, 'timeframe': '%s', 'adjustment': '%s', 'start': '%s'"
                .formatted(timeframe, adjustment, start);
        String audit = ScheduleApi.step("audit", "{'table': '" + label() + "', 'latest': true, 'repair': true}");
        new ScheduleApi(api, label())
                .put(
                        "30 20 * * *",
                        ScheduleApi.step("bars", new TableApi(api, label()).body("sync", fields)),
                        "'days': 'trading'",
                        "'then': [" + (this == MINUTE ? audit : "") + "]")
                .expect(201);
    }
}
