package io.tickyard.extract.sync;

import io.tickyard.alpaca.AlpacaClient;
import io.tickyard.alpaca.FetchStats;
import io.tickyard.errors.TickyardException;
import io.tickyard.extract.actions.AlpacaLookups;
import io.tickyard.extract.actions.KeptActions;
import io.tickyard.market.Query;
import io.tickyard.market.RecordKind;
import io.tickyard.market.TimeRange;
import io.tickyard.market.Timeframe;
import io.tickyard.storage.tables.TableName;
import io.tickyard.storage.tables.Tables;
import java.time.Clock;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.stereotype.Component;

/** How long what Alpaca has said is doubted, and how long it is then believed. */
@Component
public final class SyncRules {
    /** How much longer than its stated width a bar of days or months can be. */
    private static final long CALENDAR_SLACK = 2 * TimeRange.DAY;

    private final Tables tables;
    private final Clock clock;
    private final Duration settleTime;
    private final Duration fullLook;

    SyncRules(
            Tables tables,
            Clock clock,
            @Value("${tickyard.tables.settle-time:24h}") Duration settleTime,
            @Value("${tickyard.tables.reread-actions:7d}") Duration fullLook) {
        this.tables = tables;
        this.clock = clock;
        this.settleTime = withinAYear("settle-time", settleTime);
        this.fullLook = withinAYear("reread-actions", fullLook);
    }

    private static Duration withinAYear(String setting, Duration time) {
        if (time.isNegative() || time.toDays() > 365) {
            throw TickyardException.invalid("tickyard.tables." + setting, time, "use 0s to 365d");
        }
        return time;
    }

    /** The first timestamp whose row may yet change. A bar is stamped when it starts, and settles after it ends. */
    public long unsettledFrom(Query query, long fetchedAt) {
        long width = query.timeframe()
                .map(bar ->
                        bar.minutes() * TimeRange.MINUTE + (bar.unit() == Timeframe.Unit.MONTH ? CALENDAR_SLACK : 0))
                .orElse(0L);
        RecordKind kind = query.dataset().kind();
        return kind.times()
                .floor(fetchedAt - settleTime.plus(kind.listingDelay()).toNanos() - width);
    }

    /** Starts from the corporate actions that this table keeps, if one is given. */
    public AlpacaLookups lookups(AlpacaClient client, FetchStats stats, @Nullable TableName table) {
        return new AlpacaLookups(client, stats, clock.instant(), new KeptActions(tables, table, fullLook));
    }
}
