package io.tickyard.read;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonProperty;
import io.tickyard.errors.TickyardException;
import io.tickyard.extract.adjust.ReadAdjustment;
import io.tickyard.market.Aliases;
import io.tickyard.market.AssetClass;
import io.tickyard.market.Choices;
import io.tickyard.market.Dataset;
import io.tickyard.market.Query;
import io.tickyard.market.QueryParser;
import io.tickyard.market.RecordKind;
import io.tickyard.market.Session;
import io.tickyard.market.TextLists;
import io.tickyard.market.Width;
import io.tickyard.read.rows.Folds;
import io.tickyard.read.rows.Read;
import io.tickyard.storage.series.SeriesKind;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;

/** An extraction without an output, and the form in which its rows are wanted. */
@JsonInclude(JsonInclude.Include.NON_NULL)
record DataRequest(
        @Nullable String assetClass,
        @Nullable List<String> symbols,
        @Nullable String timeframe,
        @Nullable String start,
        @Nullable String end,
        @Nullable String adjustment,
        @Nullable String feed,
        @Nullable String asof,
        @Nullable String currency,
        @Nullable String location,
        @Nullable String readMode,
        @Nullable String session,
        @Nullable String adjustedBy,
        @Nullable String adjustedAsOf,
        @Nullable List<String> columns,
        @Nullable Long limit,
        @Nullable String format,
        @JsonProperty("wait") @Nullable String patience) {

    /** The rows to hold, and the read of them. */
    record Parsed(Query query, Read read) {}

    Parsed parse(RecordKind kind, String source, Instant now) {
        Dataset dataset = assetClass == null || assetClass.isBlank()
                ? Dataset.of(kind)
                : Dataset.of(AssetClass.parse(assetClass), kind);
        boolean ofStocks = dataset.assetClass() == AssetClass.STOCKS;
        Session.Kind hours = Session.named(session, ZoneOffset.UTC).kind();
        ReadAdjustment own = ownAdjustment(now);
        Width width = kind == RecordKind.BARS && (hours != Session.Kind.ALL || own != null) ? width() : null;
        String heldWidth = width == null ? timeframe : madeOf(width, hours).toString();
        String heldFeed = hours == Session.Kind.OVERNIGHT && ofStocks && StringUtils.isBlank(feed) ? "boats" : feed;

        Map<String, String> held = new HashMap<>(Map.of("dataset", dataset.label(), "source", source));
        held.compute("timeframe", (key, none) -> heldWidth);
        held.compute("feed", (key, none) -> heldFeed == null ? null : Choices.fold(heldFeed));
        if (own != null) {
            ReadAdjustment.requireRawBars(held, source);
        }
        Folds folds = Folds.of(SeriesKind.of(held), session, width, own);
        Query query = QueryParser.parse(
                dataset,
                field -> switch (field) {
                    case "symbols" -> TextLists.joined(symbols);
                    case "timeframe" -> heldWidth;
                    case "feed" -> heldFeed;
                    case "start" -> folds.bound(field, start, now);
                    case "end" -> folds.bound(field, end, now);
                    case "adjustment" -> own == null ? adjustment : null;
                    case "asof" -> asof;
                    case "currency" -> currency;
                    case "location" -> location;
                    case "readMode" -> readMode;
                    default -> null;
                },
                now);
        Aliases.refuse(query.symbols());
        return new Parsed(
                query, Read.of(query, StringUtils.isBlank(end), folds, symbols).giving(columns, limit, ofStocks));
    }

    private @Nullable Width width() {
        return timeframe == null || timeframe.isBlank() ? null : Width.ofTimeframe(timeframe);
    }

    /** That of the bars which are held, where those that are asked for are made here. */
    private static Width madeOf(Width asked, Session.Kind hours) {
        return hours != Session.Kind.ALL ? Width.MINUTE : asked.isIntraday() ? asked : Width.DAY;
    }

    /** Null unless raw bars are to be adjusted here. */
    private @Nullable ReadAdjustment ownAdjustment(Instant now) {
        if (Choices.parse("adjustedBy", StringUtils.defaultIfBlank(adjustedBy, "alpaca"), List.of("alpaca", "tickyard"))
                .equals("tickyard")) {
            return ReadAdjustment.parse(adjustment, adjustedAsOf, now)
                    .orElseThrow(() -> TickyardException.invalid(
                            "adjustedBy: say what to adjust for, as in adjustment=split,dividend."));
        }
        if (adjustedAsOf != null && !adjustedAsOf.isBlank()) {
            throw TickyardException.invalid(
                    "adjustedAsOf", adjustedAsOf, "Alpaca adjusts only as of today; add adjustedBy=tickyard");
        }
        return null;
    }
}
