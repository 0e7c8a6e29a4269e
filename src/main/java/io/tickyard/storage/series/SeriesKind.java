package io.tickyard.storage.series;

import io.tickyard.errors.TickyardException;
import io.tickyard.market.AssetClass;
import io.tickyard.market.Dataset;
import io.tickyard.market.MarketCalendar;
import io.tickyard.market.Session;
import io.tickyard.market.TradingDays;
import io.tickyard.market.Width;
import io.tickyard.market.Zones;
import io.tickyard.storage.columns.Batch;
import io.tickyard.storage.formats.Batches;
import java.io.IOException;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What is known of some trades or bars, as far as it decides how they can be cut and joined.
 *
 * @param market null if it is not known
 * @param width of bars; null for ticks, and if it is not known
 * @param session the one that candles were made of; else all of the rows' usual day
 * @param isAlpacas whether the rows are as Alpaca sent them
 */
public record SeriesKind(
        @Nullable AssetClass market, String feed, @Nullable Width width, Session session, boolean isAlpacas) {
    /** Fewer say too little of their width. */
    private static final int FEWEST_BARS = 20;

    /** By what a table or a result says of its rows. */
    public static SeriesKind of(Map<String, String> metadata) {
        String feed = metadata.getOrDefault("feed", "");
        Optional<Dataset> dataset = Dataset.ofLabel(metadata.getOrDefault("dataset", ""));
        AssetClass market = dataset.map(Dataset::assetClass)
                .orElse(
                        metadata.containsKey("location")
                                ? AssetClass.CRYPTO
                                : feed.isEmpty() ? null : AssetClass.STOCKS);
        ZoneId usual = market == null ? ZoneOffset.UTC : market.zone();
        try {
            String timeframe = metadata.get("timeframe");
            Width width = timeframe == null ? null : Width.ofTimeframe(timeframe);
            String zone = metadata.get("zone");
            ZoneId own = dataset.isPresent() ? days(market, feed, width).zone() : usual;
            return new SeriesKind(
                    market,
                    feed,
                    width,
                    Session.stored(metadata.get("session"), zone == null ? own : Zones.parse("zone", zone)),
                    dataset.isPresent());
        } catch (TickyardException e) {
            // An uploaded file can say anything.
            return new SeriesKind(market, feed, null, Session.all(usual), false);
        }
    }

    public SeriesKind in(AssetClass known) {
        return new SeriesKind(known, feed, width, session.in(known.zone()), isAlpacas);
    }

    /** The same with the width that its first bars show, where it has none. */
    public SeriesKind sampled(Batches.Source bars) throws IOException {
        if (width != null) {
            return this;
        }
        try (Batches rows = bars.open()) {
            Batch first = rows.next();
            BarSteps steps = first == null ? new BarSteps() : BarSteps.of(first);
            return steps.count() < FEWEST_BARS ? this : withWidth(steps.width().orElse(null));
        }
    }

    public SeriesKind withWidth(@Nullable Width known) {
        return new SeriesKind(market, feed, known, session, isAlpacas);
    }

    /** The width that these bars show, or else a day. */
    public static Width widthOf(Batch bars) {
        return BarSteps.of(bars).width().orElse(Width.DAY);
    }

    /** The rows' trading days. */
    public TradingDays days() {
        return days(market, feed, width);
    }

    private static TradingDays days(@Nullable AssetClass market, String feed, @Nullable Width width) {
        return new TradingDays(
                MarketCalendar.RULES,
                Objects.requireNonNullElse(market, AssetClass.STOCKS),
                feed,
                width == null ? 0 : width.nanos());
    }

    /** Fails unless bars of this width can be made of these. */
    public void requireMultiple(String field, Width wanted) {
        if (width != null) {
            requireMultiple(field, wanted, width, "");
        }
    }

    static void requireMultiple(String field, Width wanted, Width own, String otherRemedy) {
        if (!wanted.isMultipleOf(own)) {
            throw TickyardException.invalid(
                    field,
                    wanted,
                    "the bars are of " + own + ", and cannot be split; use a multiple of that" + otherRemedy);
        }
    }

    /**
     * The session by which to cut the rows and count off periods. It fails if that would mean nothing.
     *
     * @param wanted null if the rows are only cut
     */
    public Session sessionFor(Session asked, @Nullable Width wanted) {
        if (!asked.isAll()) {
            refusal(asked).ifPresent(why -> {
                throw TickyardException.invalid("session", asked, why);
            });
            return asked;
        }
        if (wanted == null || !asked.zone().equals(session.zone())) {
            return asked;
        } else if (!session.isAll()) {
            return session;
        } else if (wanted.isIntraday()) {
            // Alpaca's bars lie on a UTC grid, which other midnights meet only if they divide an hour.
            return width == null || dividesAnHour() || !isAlpacas ? asked : Session.all(ZoneOffset.UTC);
        }
        Session tradingDays = days().session();
        return (width == null || width.isIntraday()) && tradingDays.zone().equals(asked.zone()) ? tradingDays : asked;
    }

    private Optional<String> refusal(Session asked) {
        boolean night = asked.kind() == Session.Kind.OVERNIGHT;
        String why = null;
        if (asked.equals(session)) {
            return Optional.empty();
        } else if (asked.isOfTheExchange() && market == AssetClass.CRYPTO) {
            why = "crypto trades around the clock, and has no sessions; remove it";
        } else if (width != null && !width.isIntraday()) {
            why = "a bar of " + width + " cannot be cut to a session; use minute bars, and ask for that timeframe";
        } else if (width != null && !meets(asked, width.nanos())) {
            why = "bars of " + width + " lie across its open or its close; use minute bars, and ask for that timeframe";
        } else if (night && (market == AssetClass.OPTIONS || feed.equals("iex") || feed.equals("otc"))) {
            why = "these rows have no night; stocks trade then on the feed boats";
        } else if (asked.isOfTheExchange() && !night && days().isOvernightFeed()) {
            why = "the feed " + feed + " has only the session overnight";
        }
        return Optional.ofNullable(why);
    }

    /** Whether bars of this length end where a session opens and closes. An early close is on the hour. */
    private boolean meets(Session asked, long step) {
        return dividesAnHour()
                && (asked.from() - session.from()) % step == 0
                && (asked.to() - session.from()) % step == 0;
    }

    private boolean dividesAnHour() {
        return width != null && TradingDays.HOUR % width.nanos() == 0;
    }
}
