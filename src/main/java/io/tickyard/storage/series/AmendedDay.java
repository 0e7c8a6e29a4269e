package io.tickyard.storage.series;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.collect.ArrayListMultimap;
import com.google.common.collect.HashMultimap;
import com.google.common.collect.ListMultimap;
import com.google.common.collect.SetMultimap;
import io.tickyard.storage.columns.Batch;
import io.tickyard.storage.columns.BatchColumn;
import io.tickyard.storage.columns.ColumnSpec;
import io.tickyard.storage.columns.ValueType;
import io.tickyard.storage.sorting.KeyColumns;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Works out what one symbol's cancels and corrections of one day do to its trades. A stored trade may be from history, and
 * already carry its fate; whatever history has told is not told again.
 */
final class AmendedDay {
    private static final String CANCELED = "canceled";
    private static final String INCORRECT = "incorrect";
    private static final String CORRECTED = "corrected";
    private static final String UPDATE = "update";

    /** The place of a trade that is not stored: after any that are. */
    private static final long NEW = Long.MAX_VALUE;

    private final List<ColumnSpec> columns;

    /** The stored trades that a message may mean, and the trade that each correction gives. */
    private final Batch rows;

    private final List<AmendingMessage> messages = new ArrayList<>();
    private final SetMultimap<Long, AmendedTrade> named = HashMultimap.create();
    private final ListMultimap<AmendedTrade, Version> versions = ArrayListMultimap.create();
    private final Set<Version> changed = new HashSet<>();
    private long lastInstant = Long.MIN_VALUE;
    private long place;

    /** What a message says of a trade. Ids repeat, so it takes all of this to know one. */
    private record AmendedTrade(@Nullable Object exchange, long id, double price, double size) {
        static AmendedTrade of(Batch rows, String prefix, int row) {
            return new AmendedTrade(
                    rows.column("exchange").value(row),
                    rows.column(prefix + "id").number(row),
                    rows.column(prefix + "price").orNaN(row),
                    rows.column(prefix + "size").orNaN(row));
        }

        AmendedTrade under(long otherId) {
            return new AmendedTrade(exchange, otherId, price, size);
        }
    }

    /** @param correction null for a cancel */
    private record AmendingMessage(
            long instant,
            AmendedTrade original,
            String fate,
            @Nullable Version correction) {}

    /** A trade among {@link #rows}. */
    private final class Version {
        final int row = rows.rows();
        final AmendedTrade trade;
        final long instant;

        /** Among the stored trades of its instant. */
        final long place;

        /** Its {@code update} as it is stored, and as it has become. Empty for none. */
        final String stored;

        String update;
        boolean amended;

        Version(Batch source, int at, long place) {
            rows.add(source, at, at + 1);
            this.trade = AmendedTrade.of(source, "", at);
            this.instant = new KeyColumns(source).instant(at);
            this.place = place;
            this.stored = source.column(UPDATE).text(at);
            this.update = place == NEW ? CORRECTED : stored;
        }

        boolean isVoid() {
            return update.equals(CANCELED) || update.equals(INCORRECT);
        }
    }

    AmendedDay(List<ColumnSpec> columns) {
        this.columns = columns;
        this.rows = new Batch(columns);
    }

    /** Takes cancels or corrections. */
    void hear(Batch told, int from, int to) {
        KeyColumns keys = new KeyColumns(told);
        Batch some = told.slice(from, to);
        Optional<BatchColumn> actions = told.find("action");
        Batch corrected = ChangeOverlay.shaped(
                some, columns, name -> some.find("corrected_" + name).or(() -> some.find(name)));
        for (int row = from; row < to; row++) {
            AmendedTrade original = AmendedTrade.of(told, actions.isPresent() ? "" : "original_", row);
            Version correction = actions.isPresent() ? null : new Version(corrected, row - from, NEW);
            boolean canceled = actions.isPresent() && !actions.get().text(row).equals("E");
            messages.add(new AmendingMessage(keys.instant(row), original, canceled ? CANCELED : INCORRECT, correction));
            named.put(original.id, original);
            if (correction != null) {
                named.put(correction.trade.id, correction.trade);
                named.put(original.id, correction.trade.under(original.id));
            }
        }
    }

    /** Takes stored trades, in their order, after all messages. */
    void see(Batch trades, int from, int to) {
        KeyColumns keys = new KeyColumns(trades);
        BatchColumn ids = trades.column("id");
        Batch own = ChangeOverlay.shaped(trades, columns, trades::find);
        for (int row = from; row < to; row++) {
            place = keys.instant(row) == lastInstant ? place + 1 : 0;
            lastInstant = keys.instant(row);
            if (named.containsKey(ids.number(row))
                    && named.containsEntry(ids.number(row), AmendedTrade.of(trades, "", row))) {
                Version version = new Version(own, row, place);
                versions.put(version.trade, version);
            }
        }
    }

    /**
     * In time order, as an {@link ChangeOverlay} takes them: a change's value is its place. A day of which the table has no trade
     * gets none, since the messages then belong to rows that have been dropped or overwritten.
     */
    Batch changes() {
        if (lastInstant != Long.MIN_VALUE) {
            messages.stream()
                    .sorted(Comparator.comparingLong(AmendingMessage::instant))
                    .forEachOrdered(this::apply);
        }
        List<Version> ordered = changed.stream()
                .sorted(Comparator.comparingLong((Version version) -> version.instant)
                        .thenComparingInt(version -> version.row))
                .toList();
        BatchColumn updates = new BatchColumn(ValueType.TEXT);
        BatchColumn places = new BatchColumn(ValueType.LONG);
        Batch taken = new Batch(columns);
        for (Version version : ordered) {
            taken.add(rows, version.row, version.row + 1);
            updates.addBytes(version.update.getBytes(UTF_8));
            places.addLong(version.place);
        }
        Map<String, BatchColumn> made = Map.of(UPDATE, updates, ChangeOverlay.CHANGE.name(), places);
        return ChangeOverlay.shaped(
                taken,
                ChangeOverlay.withChange(columns),
                name -> Optional.ofNullable(made.get(name)).or(() -> taken.find(name)));
    }

    /** A message means one trade: one that history has voided, or else the last before it. */
    private void apply(AmendingMessage message) {
        Version correction = message.correction;
        Version told = correction == null ? null : stored(message, correction);
        versions.get(message.original).stream()
                .filter(version -> !version.amended && version != told)
                .max(Comparator.comparing(Version::isVoid)
                        .thenComparing(version -> version.instant <= message.instant)
                        .thenComparingLong(version -> -Math.abs(message.instant - version.instant)))
                .ifPresent(original -> {
                    original.amended = true;
                    if (!original.isVoid() && (told == null || original.stored.isEmpty())) {
                        original.update = message.fate;
                        changed.add(original);
                    }
                });
        if (correction != null) {
            versions.put(correction.trade, Objects.requireNonNullElse(told, correction));
            if (told == null) {
                changed.add(correction);
            }
        }
    }

    /** The stored trade that a correction gives, if history has brought it. That may keep the original's id. */
    private @Nullable Version stored(AmendingMessage message, Version correction) {
        AmendedTrade given = correction.trade;
        long oldId = message.original.id;
        Stream<Version> underNewId = given.id == oldId ? Stream.empty() : versions.get(given).stream();
        Stream<Version> underOldId = versions.get(given.under(oldId)).stream()
                .filter(version -> version.stored.equals(CORRECTED)
                        || (!version.stored.isEmpty() && version.instant == message.instant));
        return Stream.concat(underOldId, underNewId)
                .filter(version -> version.place != NEW && !version.amended)
                .reduce((earlier, later) -> later)
                .orElse(null);
    }
}
