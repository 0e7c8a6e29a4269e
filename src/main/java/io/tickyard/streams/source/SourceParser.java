package io.tickyard.streams.source;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.tickyard.alpaca.live.Channel;
import io.tickyard.alpaca.live.Feed;
import io.tickyard.alpaca.live.LiveSubscription;
import io.tickyard.errors.TickyardException;
import io.tickyard.market.AssetClass;
import io.tickyard.market.Choices;
import io.tickyard.market.Durations;
import io.tickyard.market.Symbols;
import io.tickyard.market.TextLists;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Checks a {@link StreamSourceRequest} and fills in its defaults. */
final class SourceParser {
    private static final ObjectMapper JSON = new ObjectMapper();
    private static final int LARGEST_BATCH = 100_000;
    private static final List<String> TYPES = List.of("alpaca", "generator", "replay", "kafka");
    private static final List<String> SAMPLE_SYMBOLS = List.of("AAPL", "AMZN", "GOOGL", "MSFT", "TSLA");

    private SourceParser() {}

    static SourceSpec parse(StreamSourceRequest request) {
        if (request.type() == null) {
            throw TickyardException.invalid("source.type is missing: use one of " + String.join(", ", TYPES));
        }
        String type = Choices.parse("source.type", request.type(), TYPES);
        return switch (type) {
            case "alpaca" -> live(only(request, type, "assetClass", "feed", "location", "symbols", "channels"));
            case "generator" ->
                generated(only(request, type, "symbols", "batchSize", "interval", "batchCount", "seed"));
            case "replay" -> replayed(only(request, type, "job", "table", "speed", "columns"));
            default ->
                new SourceSpec.Outside(AssetClass.parse(
                        requireNonNullElse(only(request, type, "assetClass").assetClass(), "stocks")));
        };
    }

    static StreamSourceRequest request(Map<String, ? extends @Nullable Object> fields) {
        return JSON.convertValue(fields, StreamSourceRequest.class);
    }

    private static StreamSourceRequest only(StreamSourceRequest request, String type, String... fields) {
        JSON.valueToTree(request).fieldNames().forEachRemaining(field -> {
            if (!field.equals("type") && !List.of(fields).contains(field)) {
                throw TickyardException.invalid("source." + field + " does not apply to the type " + type
                        + ", which takes " + String.join(", ", fields) + "; remove it");
            }
        });
        return request;
    }

    private static SourceSpec live(StreamSourceRequest request) {
        List<String> named = items(request.symbols());
        Feed feed = feed(request, named);
        List<String> symbols = named.contains(LiveSubscription.ALL)
                ? List.of(LiveSubscription.ALL)
                : Symbols.parse(feed.assetClass(), String.join(",", named));
        if (symbols.isEmpty()) {
            throw TickyardException.invalid(
                    "source.symbols is missing or empty: give at least one, such as [\"AAPL\"]");
        }
        Set<Channel> channels = request.channels() == null
                ? Set.of(Channel.TRADES)
                : items(request.channels()).stream().map(Channel::parse).collect(Collectors.toSet());
        if (channels.isEmpty()) {
            throw TickyardException.invalid("source.channels is empty: give at least one, such as [\"trades\"]");
        }
        if (feed.assetClass() == AssetClass.CRYPTO && channels.stream().anyMatch(Channel::isOfNotices)) {
            throw TickyardException.invalid("source.channels: crypto has no statuses or lulds; remove them");
        }
        return new SourceSpec.Live(new LiveSubscription(feed, channels, Set.copyOf(symbols)));
    }

    /** Without an {@code assetClass}, a location, the feed {@code crypto} or a pair such as BTC/USD means crypto. */
    private static Feed feed(StreamSourceRequest request, List<String> symbols) {
        String feed = request.feed();
        boolean cryptoFeed = feed != null && Choices.fold(feed).equals("crypto");
        boolean looksLikeCrypto = cryptoFeed
                || request.location() != null
                || symbols.stream().anyMatch(symbol -> symbol.matches("(?i)\\w+ ?/ ?(?!PR)\\w{3,}"));
        AssetClass assetClass =
                AssetClass.parse(requireNonNullElse(request.assetClass(), looksLikeCrypto ? "crypto" : "stocks"));
        if (assetClass == AssetClass.OPTIONS) {
            throw TickyardException.invalid(
                    "source.assetClass", "options", "options cannot be streamed; use stocks or crypto");
        }
        if (assetClass == AssetClass.CRYPTO) {
            if (feed != null && !cryptoFeed) {
                throw TickyardException.invalid(
                        "source.feed", feed, "crypto has a location instead of a feed; remove it");
            }
            return new Feed(
                    assetClass,
                    Choices.parse(
                            "source.location", requireNonNullElse(request.location(), "us"), Feed.CRYPTO_LOCATIONS));
        }
        if (request.location() != null) {
            throw TickyardException.invalid(
                    "source.location", request.location(), "stocks have a feed instead; remove it");
        }
        return new Feed(assetClass, Choices.parse("source.feed", requireNonNullElse(feed, "iex"), Feed.STOCK_FEEDS));
    }

    private static SourceSpec generated(StreamSourceRequest request) {
        List<String> symbols = request.symbols() == null
                ? SAMPLE_SYMBOLS
                : Symbols.parse(AssetClass.STOCKS, String.join(",", items(request.symbols())));
        if (symbols.isEmpty()) {
            throw TickyardException.invalid("source.symbols is empty: give at least one, or leave it out");
        }
        int batchSize = requireNonNullElse(request.batchSize(), 100);
        if (batchSize < 1 || batchSize > LARGEST_BATCH) {
            throw TickyardException.invalid("source.batchSize", batchSize, "use 1 to " + LARGEST_BATCH);
        }
        long batchCount = requireNonNullElse(request.batchCount(), 0L);
        if (batchCount < 0) {
            throw TickyardException.invalid("source.batchCount", batchCount, "use 0 for endless, or more");
        }
        String intervalText = requireNonNullElse(request.interval(), "1s");
        Duration interval = Durations.parse("source.interval", intervalText, ChronoUnit.SECONDS);
        if (interval.compareTo(Duration.ofHours(1)) > 0) {
            throw TickyardException.invalid(
                    "source.interval", intervalText, "use at most 1h; a bare number counts seconds");
        }
        return new SourceSpec.Generated(
                symbols, batchSize, interval, batchCount, requireNonNullElse(request.seed(), 1L));
    }

    private static SourceSpec replayed(StreamSourceRequest request) {
        if (request.job() != null && request.table() != null) {
            throw TickyardException.invalid("source names both a job and a table: replay one of them");
        }
        if (request.columns() != null && (request.job() != null || request.table() != null)) {
            throw TickyardException.invalid("source.columns applies to an uploaded file only; remove it");
        }
        String speed = requireNonNullElse(request.speed(), "1");
        String plain = speed.strip().toLowerCase(Locale.ROOT);
        if (!plain.matches("max|(\\d{1,9}(\\.\\d{1,6})?|\\.\\d{1,6}) ?x?")) {
            throw TickyardException.invalid("source.speed", speed, "use a factor such as 1, 0.5 or 60, or max");
        }
        double factor = plain.equals("max") ? 0 : Double.parseDouble(plain.replace("x", ""));
        return new SourceSpec.Replayed(
                request.job() == null ? null : request.job().strip(),
                request.table(),
                requireNonNullElse(request.columns(), Map.of()),
                factor == 0 ? Double.POSITIVE_INFINITY : factor);
    }

    private static List<String> items(@Nullable List<@Nullable String> texts) {
        return texts == null
                ? List.of()
                : TextLists.split(texts.stream().filter(Objects::nonNull).collect(Collectors.joining(",")));
    }
}
