package io.tickyard.read;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonProperty;
import io.tickyard.errors.TickyardException;
import io.tickyard.extract.ExtractRequest;
import io.tickyard.extract.adjust.ReadAdjustment;
import io.tickyard.market.AssetClass;
import io.tickyard.market.Choices;
import io.tickyard.market.Dataset;
import io.tickyard.market.RecordKind;
import io.tickyard.market.Session;
import io.tickyard.market.Width;
import io.tickyard.storage.series.SeriesKind;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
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

    /** The rows to hold, and what to make of them. */
    record Plan(ExtractRequest extraction, Reshape reshape) {}

    Plan plan(RecordKind kind, String source, Instant now) {
        Map<String, @Nullable Object> fields = new HashMap<>(ExtractRequest.texts(this));
        fields.keySet()
                .removeAll(List.of("columns", "limit", "format", "wait", "session", "adjustedBy", "adjustedAsOf"));
        fields.put("symbols", symbols);
        Dataset dataset = ExtractRequest.of(fields).dataset(kind);
        Session.Kind hours = Session.named(session, ZoneOffset.UTC).kind();
        ReadAdjustment own = ownAdjustment(now);
        if (own != null) {
            fields.remove("adjustment");
        }
        if (hours == Session.Kind.OVERNIGHT && dataset.assetClass() == AssetClass.STOCKS && StringUtils.isBlank(feed)) {
            fields.put("feed", "boats");
        }
        Width width = null;
        if (kind == RecordKind.BARS
                && timeframe != null
                && !timeframe.isBlank()
                && (hours != Session.Kind.ALL || own != null)) {
            width = Width.ofTimeframe(timeframe);
            Width held = hours != Session.Kind.ALL ? Width.MINUTE : width.isIntraday() ? width : Width.DAY;
            fields.put("timeframe", held.toString());
        }
        Map<String, String> metadata = new HashMap<>(Map.of("dataset", dataset.label(), "source", source));
        Stream.of("timeframe", "feed")
                .filter(fields::containsKey)
                .forEach(key -> metadata.put(
                        key,
                        key.equals("feed")
                                ? Choices.fold(String.valueOf(fields.get(key)))
                                : String.valueOf(fields.get(key))));
        if (own != null) {
            ReadAdjustment.requireRawBars(metadata, source);
        }
        Reshape reshape = Reshape.of(SeriesKind.of(metadata), session, width, own);
        fields.put("start", reshape.bound("start", start, now));
        fields.put("end", reshape.bound("end", end, now));
        return new Plan(ExtractRequest.of(fields), reshape);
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
