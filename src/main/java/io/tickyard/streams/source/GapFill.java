package io.tickyard.streams.source;

import com.fasterxml.jackson.databind.node.TextNode;
import io.tickyard.alpaca.AlpacaClient;
import io.tickyard.alpaca.AlpacaSettings;
import io.tickyard.alpaca.FetchStats;
import io.tickyard.alpaca.FetchSummary;
import io.tickyard.alpaca.Slice;
import io.tickyard.alpaca.SliceReader;
import io.tickyard.alpaca.live.Channel;
import io.tickyard.alpaca.live.Feed;
import io.tickyard.alpaca.live.LiveMessage;
import io.tickyard.alpaca.live.LiveSubscription;
import io.tickyard.alpaca.pages.Page;
import io.tickyard.alpaca.pages.SliceDelivery;
import io.tickyard.errors.ErrorCode;
import io.tickyard.errors.TickyardException;
import io.tickyard.market.Column;
import io.tickyard.market.Dataset;
import io.tickyard.market.Parameter;
import io.tickyard.market.Query;
import io.tickyard.market.ReadMode;
import io.tickyard.market.RecordKind;
import io.tickyard.market.TimeRange;
import io.tickyard.storage.columns.Batch;
import io.tickyard.storage.columns.BatchColumn;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.apache.commons.lang3.ObjectUtils;

/** Fetches a gap's events from the REST API, within the rate budget that jobs share, and sends them as messages. */
record GapFill(
        AlpacaSettings rest, LiveSubscription subscription, RawTopic topic, StreamSource.Host host, Clock clock) {
    /** Daily bars need no filling: each replaces the one before. */
    private static final Map<Channel, RecordKind> HISTORIES = new EnumMap<>(Map.of(
            Channel.TRADES, RecordKind.TRADES, Channel.QUOTES, RecordKind.QUOTES, Channel.BARS, RecordKind.BARS));

    private static final Duration SHORTEST_PAUSE = Duration.ofSeconds(2);
    private static final Duration LONGEST_PAUSE = Duration.ofMinutes(5);

    /** Returns what has become of the gap. A failure of Kafka's is thrown instead, and leaves it as it was. */
    Gap fill(Gap gap) throws InterruptedException {
        TimeRange range = new TimeRange(TimeRange.nanos(gap.from()), TimeRange.nanos(Objects.requireNonNull(gap.to())));
        Feed feed = subscription.feed();
        boolean quiet = gap.cause().equals(TopicCoverage.QUIET);
        if (!feed.hasHistory() || subscription.symbols().contains(LiveSubscription.ALL)) {
            return quiet && feed.isClosed(range)
                    ? gap.filled(0)
                    : gap.unfilled(
                            feed.hasHistory()
                                    ? "the REST API needs symbols by name, and the stream subscribes to *"
                                    : "the REST API has no history of the " + feed.name() + " feed");
        }

        List<FetchSummary> parts = new ArrayList<>();
        try {
            for (Map.Entry<Channel, RecordKind> history : HISTORIES.entrySet()) {
                if (subscription.channels().contains(history.getKey())) {
                    parts.add(fetch(query(history.getValue(), range)));
                }
            }
        } catch (TickyardException e) {
            if (e.code() == ErrorCode.KAFKA_UNAVAILABLE) {
                throw e;
            }
            return postponed(gap, e);
        }
        FetchSummary found = FetchSummary.sum(parts);
        Gap filled = gap.filled(found.rows());
        if (!found.refused().isEmpty()) {
            return filled.unfilled("Alpaca refused the symbols "
                    + TickyardException.quote(found.refused().keySet()) + "; the others were filled");
        }
        // A socket that was silent while history has nothing either was in order.
        return subscription.channels().stream().anyMatch(Channel::isOfNotices) && !(quiet && found.rows() == 0)
                ? filled.unfilled("the REST API has no history of statuses or lulds; any other channels were filled")
                : filled;
    }

    /**
     * Each pause is as long as the gap is old, within bounds. A delayed feed's gap ends just where the free plan's history
     * does, so a refusal is at first put down to a clock that is fast.
     */
    private Gap postponed(Gap gap, TickyardException failure) {
        Duration delay = subscription.feed().delay();
        Instant now = clock.instant();
        Duration age = Duration.between(Objects.requireNonNull(gap.to()).plus(delay), now);
        boolean early = failure.code() == ErrorCode.ALPACA_FORBIDDEN
                && !delay.isZero()
                && age.compareTo(TopicCoverage.LARGEST_SKEW) < 0;
        return gap.toRetry(
                early ? Gap.GapState.OPEN : Gap.GapState.UNFILLED,
                failure.reason(),
                now.plus(ObjectUtils.min(ObjectUtils.max(age, SHORTEST_PAUSE), LONGEST_PAUSE)));
    }

    private Query query(RecordKind kind, TimeRange range) {
        Map<Parameter, String> parameters = new HashMap<>(subscription.feed().restParameters());
        // A bar is sent a minute after its own time. This also leaves out the bar that is still forming.
        long shift = kind == RecordKind.BARS ? TimeRange.MINUTE : 0;
        if (kind == RecordKind.BARS) {
            parameters.put(Parameter.TIMEFRAME, "1Min");
        }
        return new Query(
                Dataset.of(subscription.feed().assetClass(), kind),
                List.copyOf(new TreeSet<>(subscription.symbols())),
                new TimeRange(range.start() - shift, range.end() - shift),
                parameters,
                ReadMode.DROPMALFORMED);
    }

    private FetchSummary fetch(Query query) throws InterruptedException {
        RowMessages messages = new RowMessages(query.dataset());

        try (SliceReader reader = new SliceReader(
                AlpacaClient.of(rest),
                query,
                query.columns(),
                Slice.uncut(query),
                SliceReader.Mode.IN_ORDER,
                1,
                new FetchStats())) {
            SliceDelivery delivery = reader.next().orElseThrow();
            while (delivery instanceof Page page) {
                host.awaitRoom();
                topic.send(messagesOf(page, messages));
                delivery = reader.next().orElseThrow();
            }
            return ((SliceDelivery.End) delivery).findings();
        }
    }

    /** A malformed record goes along as text, which brings it to the dead-letter topic. */
    private static List<LiveMessage> messagesOf(Page page, RowMessages messages) {
        Batch rows = page.rows();
        BatchColumn symbols = rows.column(Column.SYMBOL.name());
        BatchColumn micros = rows.column(Column.TIME.name());
        BatchColumn nanos = rows.find(Column.TIME_NS.name()).orElse(null);
        List<BatchColumn> fields = messages.fields().stream()
                .map(column -> rows.column(column.name()))
                .toList();
        List<LiveMessage> all = new ArrayList<>();
        IntStream.range(0, rows.rows())
                .forEach(row -> all.add(messages.next(
                        symbols.text(row),
                        nanos == null ? micros.number(row) * 1000 : nanos.number(row),
                        fields.stream().map(field -> field.value(row)).toList())));
        page.rejects()
                .forEach(reject -> all.add(
                        new LiveMessage("", "", LiveMessage.NO_TIME, new TextNode(reject.record()).toString())));
        return all;
    }
}
