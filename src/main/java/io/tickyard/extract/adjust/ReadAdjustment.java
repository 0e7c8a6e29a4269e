package io.tickyard.extract.adjust;

import com.google.common.collect.Sets;
import io.tickyard.errors.TickyardException;
import io.tickyard.market.AssetClass;
import io.tickyard.market.Choices;
import io.tickyard.market.Dataset;
import io.tickyard.market.Factor;
import io.tickyard.market.RelativeTimes;
import io.tickyard.market.TextLists;
import io.tickyard.market.Times;
import io.tickyard.market.Width;
import io.tickyard.storage.series.SeriesKind;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Which actions a read adjusts raw bars for.
 *
 * @param asOf the last ex-date that counts
 */
public record ReadAdjustment(Set<Factor.Kind> actions, LocalDate asOf) {
    /** Empty for raw prices. */
    public static Optional<ReadAdjustment> parse(@Nullable String kinds, @Nullable String asOf, Instant now) {
        Set<String> chosen = TextLists.split(Objects.requireNonNullElse(kinds, "")).stream()
                .map(kind -> Choices.parse("adjustment", kind, List.of("raw", "split", "dividend", "all", "spin-off")))
                .collect(Collectors.toSet());
        if (chosen.contains("raw") && chosen.size() > 1) {
            throw TickyardException.invalid(
                    "adjustment",
                    String.valueOf(kinds),
                    "raw goes with no other; use any of split, dividend and spin-off, or all");
        }
        ZoneId zone = AssetClass.STOCKS.zone();
        LocalDate today = LocalDate.ofInstant(now, zone);
        boolean dated = asOf != null && !asOf.isBlank();
        LocalDate day = asOf == null || !dated
                ? today
                : Times.date("adjustedAsOf", RelativeTimes.resolve("adjustedAsOf", asOf, now, zone));
        boolean raw = chosen.isEmpty() || chosen.contains("raw");
        if ((raw && dated) || day.isAfter(today)) {
            throw TickyardException.invalid(
                    "adjustedAsOf",
                    String.valueOf(asOf),
                    raw
                            ? "raw prices are the same on any date; add adjustment"
                            : "the prices of a later day are not known yet");
        }
        Set<Factor.Kind> actions = EnumSet.allOf(Factor.Kind.class);
        actions.removeIf(kind -> !chosen.contains("all") && !chosen.contains(kind.label()));
        return raw ? Optional.empty() : Optional.of(new ReadAdjustment(Sets.immutableEnumSet(actions), day));
    }

    /** Fails unless rows with this metadata can be adjusted. */
    public static void requireRawBars(Map<String, String> metadata, String source) {
        String adjusted = metadata.getOrDefault("adjustment", "raw");
        Width width = SeriesKind.of(metadata).width();
        String why = null;
        if (!Dataset.STOCKS_BARS.label().equals(metadata.get("dataset"))) {
            why = "only Alpaca's bars of stocks can be adjusted, and these rows are "
                    + metadata.getOrDefault("dataset", "not Alpaca's");
        } else if (!adjusted.equals("raw")) {
            why = "these bars are already adjusted (" + adjusted + "); use raw ones";
        } else if (width != null && !width.isIntraday() && !width.equals(Width.DAY)) {
            why = "a bar of " + width + " can have an ex-date within it; use daily bars, and ask for that timeframe";
        } else if (!source.equals(metadata.get("source"))) {
            why = "these bars are not from the Alpaca that this service reads, so its corporate actions are not theirs";
        }
        if (why != null) {
            throw TickyardException.invalid("adjustment: " + why + ".");
        }
    }

    /** Whether volumes change too. */
    public boolean splits() {
        return actions.contains(Factor.Kind.SPLIT);
    }

    /** As a request spells it. */
    public String kinds() {
        return actions.size() == Factor.Kind.values().length
                ? "all"
                : actions.stream().map(Factor.Kind::label).collect(Collectors.joining(","));
    }
}
