package io.tickyard.securities;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.HashMultimap;
import com.google.common.collect.SetMultimap;
import com.google.common.collect.Sets;
import io.tickyard.errors.WarningCode;
import io.tickyard.market.Aliases;
import io.tickyard.market.Dataset;
import io.tickyard.market.Parameter;
import io.tickyard.market.Query;
import io.tickyard.market.Ranges;
import io.tickyard.market.ReadMode;
import io.tickyard.market.TimeRange;
import io.tickyard.platform.store.StoredValues;
import io.tickyard.securities.ModelMarket.Company;
import io.tickyard.securities.ModelMarket.Row;
import io.tickyard.securities.WantedSecurities.Purpose;
import java.time.LocalDate;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

/**
 * Seeded histories of listings, delistings, renames, reuses and swaps, with syncs, reads and restarts between them, on one
 * moving clock. Every answer comes from the model. {@code -Dhistories=N} tries more, and {@code -Dfirst=N} begins with that one.
 */
class ModelTest {
    @Test
    void whateverBecomesOfTickersReadsAreAlpacasAndTablesHaveEachDayOnce() {
        int first = Integer.getInteger("first", 0);
        for (int seed = first; seed < first + Integer.getInteger("histories", 300); seed++) {
            History history = new History(seed);
            try {
                history.run();
            } catch (AssertionError | RuntimeException | InterruptedException e) {
                throw new AssertionError(
                        "To replay: -Dfirst=%d\n%s\n%s\n%s"
                                .formatted(seed, e, String.join("\n", history.market.story), history.list.all()),
                        e);
            }
        }
    }

    private static final class History {
        private final Random random;
        private final ModelMarket market;
        private final String adjustment;
        private final boolean activeOnly;

        /** Kept by a universe, by reads, and by syncs of named symbols. */
        private final ModelTable shared;

        /** Kept only by syncs of named symbols, until a universe takes it over at the end. */
        private final ModelTable named;

        private final Map<String, Integer> companies = new HashMap<>();
        private final Map<String, Security> storedEntries = new HashMap<>();
        private final Map<String, Ranges> storedDays = new HashMap<>();
        private SecurityList list = new SecurityList(new SecurityList.Content(List.of(), Map.of()));

        History(int seed) {
            random = new Random(seed * 0x9E3779B97F4A7C15L);
            market = new ModelMarket(random);
            adjustment = random.nextBoolean() ? "raw" : "all";
            activeOnly = random.nextInt(3) == 0;
            shared = new ModelTable(market);
            named = new ModelTable(market);
        }

        void run() throws InterruptedException {
            double eventsADay = List.of(0.1, 0.3, 0.5).get(random.nextInt(3));
            double workADay = List.of(0.1, 0.3, 0.5).get(random.nextInt(3));
            for (int day = 0, idle = random.nextInt(25); day < 50; day++) {
                market.passDay(eventsADay);
                while (day >= idle && random.nextDouble() < workADay) {
                    market.evening |= random.nextInt(3) > 0;
                    work();
                }
            }
            market.passDay(0);
            syncUniverse(named, market.today);
        }

        private void work() throws InterruptedException {
            switch (random.nextInt(8)) {
                case 0, 1 -> syncUniverse(shared, market.today);
                case 2 ->
                    syncUniverse(shared, random.nextInt(4) == 0 ? 0 : random.nextBoolean() ? anyDay() : market.today);
                case 3 -> syncNamed();
                case 4 -> restart();
                default -> read();
            }
        }

        private long anyDay() {
            return ModelMarket.START + random.nextInt((int) (market.today - ModelMarket.START) + 1);
        }

        private Query anyQuery() {
            long asof =
                    List.of(market.today, market.today, anyDay(), anyDay(), 0L).get(random.nextInt(5));
            long first = random.nextBoolean() ? ModelMarket.START : anyDay();
            long last = random.nextBoolean() ? market.today : Math.max(first, anyDay());
            return query(
                    random.ints(2, 0, ModelMarket.TICKERS.size())
                            .mapToObj(ModelMarket.TICKERS::get)
                            .toList(),
                    asof,
                    first,
                    last);
        }

        /** @param asof 0 for the ticker alone */
        private Query query(Collection<String> symbols, long asof, long first, long last) {
            return new Query(
                    Dataset.STOCKS_BARS,
                    List.copyOf(new TreeSet<>(symbols)),
                    new TimeRange(
                            ModelTable.midnight(first), Math.min(shared.now(), ModelTable.midnight(last + 1) - 1)),
                    Map.of(
                            Parameter.TIMEFRAME,
                            "1Day",
                            Parameter.ADJUSTMENT,
                            adjustment,
                            Parameter.ASOF,
                            asof == 0 ? "-" : LocalDate.ofEpochDay(asof).toString()),
                    ReadMode.DROPMALFORMED);
        }

        private Placement place(WantedSecurities asked, ModelTable table) throws InterruptedException {
            new SecurityResearch(list, market, market.today, table.coverage, asked)
                    .run(asked.purpose() == Purpose.SYNC_ONCE);
            return new Placer(list, market.today, table.coverage, asked).place();
        }

        private void sync(WantedSecurities asked, ModelTable table) throws InterruptedException {
            table.sync(place(asked, table), !adjustment.equals("raw") && random.nextInt(4) == 0);
            if (asked.purpose() == Purpose.SYNC_ONCE) {

                Set<Row> seen = new HashSet<>();
                assertThat(table.all().filter(row -> !seen.add(row)))
                        .as("rows that are stored twice")
                        .isEmpty();
            }
            checkIds(table);
        }

        private void read() throws InterruptedException {
            Query query = anyQuery();
            note("read", query);
            WantedSecurities asked = WantedSecurities.of(query, Purpose.READ);
            if (shared.lacks(place(asked, shared))) {
                sync(WantedSecurities.of(query, Purpose.SYNC_ONCE), shared);
            }
            assertIsAlpacas(query, shared, place(asked, shared));
            int requests = market.requests;
            assertIsAlpacas(query, shared, place(asked, shared));
            assertThat(market.requests).as("requests after a repeat").isEqualTo(requests);
        }

        private void syncNamed() throws InterruptedException {
            Query query = anyQuery();
            note("sync of named symbols", query);
            sync(WantedSecurities.of(query, Purpose.SYNC), named);
            assertIsAlpacas(query, named, place(WantedSecurities.of(query, Purpose.READ), named));
        }

        private void assertIsAlpacas(Query query, ModelTable table, Placement placement) {
            for (String ticker : query.symbols()) {
                assertThat(table.read(placement, ticker))
                        .as("the rows of %s", ticker)
                        .isEqualTo(
                                market
                                        .rows(ticker, query.asof().orElseThrow(), ModelMarket.START, market.today)
                                        .stream()
                                        .filter(row -> query.range().contains(ModelTable.midnight(row.day())))
                                        .toList());
                assertThat(placement.unheld(ticker))
                        .as("the gaps of %s", ticker)
                        .isEqualTo(Ranges.NONE);
            }
        }

        /** Its members are as Alpaca's lists give them: each company under its last ticker, less the renames that are listed. */
        private void syncUniverse(ModelTable table, long asof) throws InterruptedException {
            Set<String> current =
                    market.active().stream().map(Company::lastTicker).collect(Collectors.toSet());
            Set<String> active = market.active().stream()
                    .map(company -> nameOn(company, asof))
                    .collect(Collectors.toSet());
            Set<String> dead = market.companies.stream()
                    .filter(company -> !activeOnly && company.tickerOn(market.today) == null)
                    .map(Company::lastTicker)
                    .collect(Collectors.toSet());
            Set<String> untraced = Sets.filter(
                    dead,
                    ticker -> !current.contains(ticker)
                            && market.rows(ticker, "-", ModelMarket.START, market.today)
                                    .isEmpty());
            Set<String> stored = table.coverage.symbols().keySet();
            Set<String> traded = Sets.union(
                    Sets.union(dead, asof == 0 ? active : Set.of()),
                    Sets.filter(stored, symbol -> !activeOnly && !active.contains(symbol) && !Aliases.isOne(symbol)));
            Query query = query(Sets.union(Sets.union(active, dead), stored), asof, ModelMarket.START, market.today);
            note((table == named ? "takeover" : "universe") + (activeOnly ? " of the active" : ""), query);
            sync(
                    new WantedSecurities(
                            query,
                            Purpose.SYNC_ONCE,
                            asof == 0 ? Set.of() : new TreeSet<>(active),
                            new TreeSet<>(traded),
                            new WantedSecurities.Universe(current, Set.of(), untraced, !activeOnly || asof == 0),
                            null),
                    table);

            Set<Row> held = table.all().collect(Collectors.toSet());
            for (Company company : activeOnly ? market.active() : market.companies) {
                Set<Row> lacking = Sets.difference(company.rows(), held);
                assertThat(lacking.stream().filter(row -> isReachable(company, row.day())))
                        .as("rows that the universe lacks")
                        .isEmpty();
                if (!lacking.isEmpty() && (untraced.contains(company.lastTicker()) || showsANewHolder(company, dead))) {
                    assertThat(table.coverage.doubts(List.of(company.lastTicker()), Ranges.ALL))
                            .as("the doubts of what #%s lacks", company.number)
                            .isNotEmpty();
                }
            }
            assertThat(table.coverage.doubts(List.of(), Ranges.ALL).values().stream()
                            .flatMap(List::stream))
                    .as("doubts that have outlived their day")
                    .filteredOn(doubt -> doubt.code() != WarningCode.HISTORY_UNTRACED)
                    .allMatch(doubt -> doubt.askedAt() >= ModelTable.midnight(market.today));
        }
        /** Whether it has taken its ticker today, and has a bar, or the lists name a holder that has had none for a week while others trade. */
        private boolean showsANewHolder(Company company, Set<String> dead) {
            String ticker = company.lastTicker();
            return company.isRenamedOn(market.today)
                    && (company.trades(market.today)
                            || (dead.contains(ticker)
                                    && market.rows(ticker, "-", market.today - 7, market.today)
                                            .isEmpty()
                                    && market.active().stream()
                                            .anyMatch(other -> !market.rows(
                                                            other.lastTicker(), "-", market.today - 5, market.today)
                                                    .isEmpty())));
        }

        /** Alpaca gives a company's past through its last ticker from the day after the rename. A dead one's has to have traded. */
        private boolean isReachable(Company company, long day) {
            long since = company.tickers.descendingMap().entrySet().stream()
                    .filter(ticker -> ticker.getValue() != null)
                    .findFirst()
                    .orElseThrow()
                    .getKey();
            boolean active = company.tickerOn(market.today) != null;
            return day >= since
                    || LongStream.range(since, market.today).anyMatch(active ? ModelMarket::isOpen : company::trades);
        }

        private static String nameOn(Company company, long day) {
            long named = company.tickers.tailMap(day, false).descendingKeySet().stream()
                    .filter(change ->
                            day == 0 || company.unlisted.contains(change) || change.equals(company.tickers.firstKey()))
                    .findFirst()
                    .orElse(day);
            return company.tickerOn(named);
        }

        /** An id never means two companies, and a company's past days have one. */
        private void checkIds(ModelTable table) throws InterruptedException {
            WantedSecurities all = new WantedSecurities(
                    query(table.rows.keySet(), market.today, ModelMarket.START, market.today),
                    Purpose.READ,
                    List.of(),
                    List.of(),
                    null,
                    null);
            Placement placement = place(all, table);
            SetMultimap<Integer, String> ids = HashMultimap.create();
            table.rows.forEach((symbol, rows) -> {
                NavigableMap<Long, String> holders = placement.idsOf(symbol);
                rows.headMap(market.today).values().forEach(row -> {
                    String id =
                            holders.floorEntry(ModelTable.midnight(row.day())).getValue();
                    assertThat(companies.computeIfAbsent(id, first -> row.company()))
                            .as("whose id %s has", row)
                            .isEqualTo(row.company());
                    ids.put(row.company(), id);
                });
            });
            assertThat(ids.size())
                    .as("ids among %s", ids)
                    .isEqualTo(ids.keySet().size());
            companies.forEach((id, company) -> assertThat(
                            companies.getOrDefault(list.get(id).id(), company))
                    .as("what %s resolves to", id)
                    .isEqualTo(company));
        }

        private void restart() {
            market.note("restart");
            SecurityList.Content changes = list.takeChanges();
            changes.securities().forEach(entry -> {
                entry.formerIds().forEach(storedEntries::remove);
                storedEntries.put(entry.id(), StoredValues.read(StoredValues.write(entry), Security.class));
            });
            storedDays.putAll(changes.settled());
            list = new SecurityList(new SecurityList.Content(List.copyOf(storedEntries.values()), storedDays));
        }

        private void note(String work, Query query) {
            market.note(work + " " + query.symbols() + " asof " + query.asof().orElseThrow() + " from "
                    + TimeRange.date(query.range().start(), ModelTable.NEW_YORK) + " to "
                    + TimeRange.date(query.range().end(), ModelTable.NEW_YORK));
        }
    }
}
