package io.tickyard.streams.source;

import com.fasterxml.jackson.databind.node.TextNode;
import io.tickyard.alpaca.AlpacaClient;
import io.tickyard.alpaca.AlpacaSettings;
import io.tickyard.alpaca.FetchStats;
import io.tickyard.alpaca.Findings;
import io.tickyard.alpaca.Slice;
import io.tickyard.alpaca.SliceReader;
import io.tickyard.alpaca.live.Channel;
import io.tickyard.alpaca.live.Message;
import io.tickyard.alpaca.live.Subscription;
import io.tickyard.alpaca.pages.Delivery;
import io.tickyard.alpaca.pages.Page;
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
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeSet;
import java.util.stream.IntStream;

/** Fetches a gap's events from the REST API, within the rate budget that jobs share, and sends them as messages. */
record GapFill(AlpacaSettings rest, Subscription subscription, RawTopic topic, StreamSource.Host host) {
    /** Daily bars need no filling: each replaces the one before. */
    private static final Map<Channel, RecordKind> HISTORIES = new EnumMap<>(Map.of(
            Channel.TRADES, RecordKind.TRADES, Channel.QUOTES, RecordKind.QUOTES, Channel.BARS, RecordKind.BARS));

    /** Returns the gap as filled or unfilled. A failure of Kafka's is thrown instead, and leaves it open. */
    Gap fill(Gap gap) throws InterruptedException {
        if (subscription.feed().isTest()) {
            return gap.unfilled("the REST API has no history of the test feed");
        }
        if (subscription.symbols().contains(Subscription.ALL)) {
            return gap.unfilled("the REST API needs symbols by name, and the stream subscribes to *");
        }
        TimeRange range = new TimeRange(TimeRange.nanos(gap.from()), TimeRange.nanos(Objects.requireNonNull(gap.to())));
        List<Findings> parts = new ArrayList<>();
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
            return gap.unfilled(e.reason());
        }
        Findings found = Findings.sum(parts);
        Gap filled = gap.filled(found.rows());
        return found.refused().isEmpty()
                ? filled
                : filled.unfilled("Alpaca refused the symbols "
                        + TickyardException.quote(found.refused().keySet()) + "; the others were filled");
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

    private Findings fetch(Query query) throws InterruptedException {
        RowMessages messages = new RowMessages(query.dataset());
        List<Slice> whole = List.of(new Slice(0, query.symbols(), query.range(), 1));
        try (SliceReader reader = new SliceReader(
                AlpacaClient.of(rest), query, query.columns(), whole, SliceReader.Mode.IN_ORDER, 1, new FetchStats())) {
            Delivery delivery = reader.next().orElseThrow();
            while (delivery instanceof Page page) {
                host.awaitRoom();
                topic.send(messagesOf(page, messages));
                delivery = reader.next().orElseThrow();
            }
            return ((Delivery.End) delivery).findings();
        }
    }

    /** A malformed record goes along as text, which brings it to the dead-letter topic. */
    private static List<Message> messagesOf(Page page, RowMessages messages) {
        Batch rows = page.rows();
        BatchColumn symbols = rows.column(Column.SYMBOL.name());
        BatchColumn micros = rows.column(Column.TIME.name());
        BatchColumn nanos = rows.find(Column.TIME_NS.name()).orElse(null);
        List<BatchColumn> fields = messages.fields().stream()
                .map(column -> rows.column(column.name()))
                .toList();
        List<Message> all = new ArrayList<>();
        IntStream.range(0, rows.rows())
                .forEach(row -> all.add(messages.next(
                        symbols.text(row),
                        nanos == null ? micros.number(row) * 1000 : nanos.number(row),
                        fields.stream().map(field -> field.value(row)).toList())));
        page.rejects()
                .forEach(reject ->
                        all.add(new Message("", "", Message.NO_TIME, new TextNode(reject.record()).toString())));
        return all;
    }
}
