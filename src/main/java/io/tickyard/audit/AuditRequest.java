package io.tickyard.audit;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonProperty;
import io.tickyard.errors.TickyardException;
import io.tickyard.jobs.JobRequest;
import io.tickyard.market.AssetClass;
import io.tickyard.market.RelativeTimes;
import io.tickyard.market.TextLists;
import io.tickyard.market.TimeRange;
import io.tickyard.market.TradingDays;
import io.tickyard.storage.tables.TableName;
import java.time.Instant;
import java.time.ZoneId;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;

/**
 * The body of an audit, as it was written or as it was resolved.
 *
 * @param latest only what the table's latest extraction brought
 * @param offline make no request to Alpaca, and so find less
 */
@JsonInclude(JsonInclude.Include.NON_NULL)
record AuditRequest(
        @Nullable String table,
        @Nullable List<String> symbols,
        @Nullable String start,
        @Nullable String end,
        @Nullable Boolean latest,
        @Nullable Boolean repair,
        @Nullable Boolean offline,
        @Nullable String assetClass,
        @Override @JsonProperty("notify") @Nullable List<String> webhooks)
        implements JobRequest {

    TableName tableName() {
        if (table == null || table.isBlank()) {
            throw TickyardException.invalid("table is missing: name the table to audit");
        }
        return TableName.parse("table", table);
    }

    boolean repairs() {
        return Boolean.TRUE.equals(repair);
    }

    boolean isOffline() {
        return Boolean.TRUE.equals(offline);
    }

    boolean isOfLatest() {
        return Boolean.TRUE.equals(latest);
    }

    Optional<AssetClass> market() {
        return Optional.ofNullable(StringUtils.trimToNull(assetClass)).map(AssetClass::parse);
    }

    /** The symbols as one text, as they were typed; empty for all. */
    String typedSymbols() {
        String typed = Stream.ofNullable(symbols)
                .flatMap(List::stream)
                .filter(Objects::nonNull)
                .collect(Collectors.joining(","));
        if (symbols != null && TextLists.split(typed).isEmpty()) {
            throw TickyardException.invalid("symbols is empty: name at least one, or leave it out to audit all");
        }
        return typed;
    }

    TimeRange range(ZoneId zone, Instant now) {
        return RelativeTimes.openRange(start, end, zone, zone, now);
    }

    /** Makes the checks that need no table. */
    void check(Instant now) {
        tableName();
        typedSymbols();
        range(market().orElse(AssetClass.STOCKS).zone(), now);
        if (repairs() && isOffline()) {
            throw TickyardException.invalid(
                    "repair fetches from Alpaca, and offline forbids that; remove one of the two");
        }
    }

    /** With no time that depends on when it runs. */
    AuditRequest resolved(TradingDays days, Instant now) {
        TimeRange range =
                RelativeTimes.openRange(start, end, days.zone(), days.market().zone(), now);
        return new AuditRequest(
                tableName().text(),
                symbols,
                range.start() == Long.MIN_VALUE
                        ? null
                        : TimeRange.instant(range.start()).toString(),
                range.end() == Long.MAX_VALUE
                        ? null
                        : TimeRange.instant(range.end()).toString(),
                isOfLatest(),
                repairs(),
                isOffline(),
                market().map(AssetClass::label).orElse(null),
                null);
    }
}
