package io.tickyard.soak;

import io.tickyard.market.Aliases;
import io.tickyard.simulator.AlpacaSimulator;
import io.tickyard.simulator.Route;
import io.tickyard.testing.Tampering;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.stream.Stream;

/** A few companies whose events are drawn at random, and told to the simulator. It knows whose each bar is. */
final class Market {
    /** Enough for a missing day to stand out. */
    private static final int TRADES_A_DAY = 250;

    /** {@code -Dcrowd=N} has N times the companies, and their events. */
    static final int CROWD = Integer.getInteger("crowd", 1);

    /** Under a tenth of any price. A larger one that is listed late would move raw prices of the past. */
    private static final double DIVIDEND = 0.1;

    private static final LocalDate LONG_AGO = LocalDate.parse("2020-01-06");

    private final AlpacaSimulator alpaca;
    private final Random random;
    private final Diary diary;
    private final Instant start;
    private final List<Company> companies = new ArrayList<>();
    private final Map<String, LocalDate> freed = new LinkedHashMap<>();
    private final List<LeftOut> leftOut = new ArrayList<>();
    private final Map<Kept, Set<Owned>> bars = new EnumMap<>(Kept.class);
    private Instant knownUntil;
    private int tickersMade;

    record Owned(Company company, Bar bar) {}

    /** A day that Alpaca gives only after {@code until}. */
    record LeftOut(Company company, LocalDate day, LocalDate until, boolean minutesOnly) {
        /** Another company that has taken one of its tickers lacks the day too. */
        boolean strikes(String ticker, LocalDate date) {
            return date.equals(day) && company.mayStore(day, ticker);
        }
    }

    Market(AlpacaSimulator alpaca, Random random, Diary diary, LocalDate firstDay) {
        this.alpaca = alpaca;
        this.random = random;
        this.diary = diary;
        this.start = firstDay.atStartOfDay(Bar.NEW_YORK).toInstant();
        this.knownUntil = start;
        alpaca.settings().listedStocks(0);
        alpaca.recordings().addCorporateActions("cash_mergers", List.of());
        for (int i = 0; i < 4 * CROWD; i++) {
            list(newTicker(), LONG_AGO);
        }
        Stream.of(Kept.values()).forEach(table -> bars.put(table, new HashSet<>()));
    }

    /** Returns false if it cannot happen today. A company has one event a day at most. */
    boolean befall(Event event, LocalDate day) {
        List<Company> listed =
                companies.stream().filter(company -> !company.delisted).toList();
        Company company = listed.get(random.nextInt(listed.size()));
        if (company.lastEvent.equals(day)) {
            return false;
        }
        String before = company.ticker();
        boolean happened = switch (event) {
            case LISTING -> list(newTicker(), day);
            case LISTING_UNDER_A_USED_TICKER ->
                usedTicker(day).map(ticker -> list(ticker, day)).orElse(false);
            case DELISTING -> listed.size() > 2 && delist(company, day);
            case RENAME -> rename(company, newTicker(), day, false);
            case UNLISTED_RENAME -> {
                alpaca.listings().announced(false);
                rename(
                        company,
                        random.nextBoolean() ? newTicker() : usedTicker(day).orElseGet(this::newTicker),
                        day,
                        false);
                alpaca.listings().announced(true);
                yield true;
            }
            case REVERSE_SPLIT_AND_RENAME -> rename(company, newTicker(), day, true);
            case RENAME_TO_A_USED_TICKER ->
                usedTicker(day)
                        .map(ticker -> rename(company, ticker, day, false))
                        .orElse(false);
            case SPLIT -> split(company, day);
            case DIVIDEND -> pay(company, day);
            case LATE_DIVIDEND -> pay(company, day.minusWeeks(1 + random.nextInt(8)));
            case CORRECTED_DIVIDEND -> correct(company);
            case DAY_LEFT_OUT ->
                leftOut.add(new LeftOut(company, day, day.plusDays(random.nextInt(6)), random.nextBoolean()));
        };
        if (happened) {
            company.lastEvent = day;
            diary.fired(
                    event,
                    event == Event.DAY_LEFT_OUT
                            ? leftOut.get(leftOut.size() - 1)
                            : event.name().startsWith("LISTING")
                                    ? companies.get(companies.size() - 1)
                                    : before + " of " + company);
        }
        return happened;
    }

    private String newTicker() {
        String ticker = "T" + (char) ('A' + tickersMade / 26) + (char) ('A' + tickersMade % 26);
        tickersMade++;
        alpaca.settings().tradesPerDay(ticker, TRADES_A_DAY);
        return ticker;
    }

    private Optional<String> usedTicker(LocalDate day) {
        List<String> free = freed.keySet().stream()
                .filter(ticker -> freed.get(ticker).isBefore(day))
                .toList();
        Optional<String> taken = free.isEmpty() ? Optional.empty() : Optional.of(free.get(random.nextInt(free.size())));
        taken.ifPresent(freed::remove);
        return taken;
    }

    private boolean list(String ticker, LocalDate day) {
        alpaca.listings().list(ticker, day);
        return companies.add(new Company(ticker, day));
    }

    private boolean delist(Company company, LocalDate day) {
        alpaca.listings().delist(company.ticker(), day);
        freed.put(company.ticker(), day);
        company.delisted = true;
        return true;
    }

    private boolean rename(Company company, String ticker, LocalDate day, boolean withSplit) {
        if (withSplit) {
            alpaca.listings().reverseSplit(company.ticker(), ticker, 3, day);
        } else {
            alpaca.listings().rename(company.ticker(), ticker, day);
        }
        freed.put(company.ticker(), day);
        company.tickers.put(day, ticker);
        return true;
    }

    /** Forward and back in turn, so that prices stay plausible. */
    private boolean split(Company company, LocalDate day) {
        alpaca.listings().split(company.ticker(), company.isSplit ? 2 : 1, company.isSplit ? 1 : 2, day);
        company.isSplit = !company.isSplit;
        return true;
    }

    private boolean pay(Company company, LocalDate exDate) {
        if (!exDate.isAfter(company.tickers.firstKey()) || company.dividends.contains(exDate)) {
            return false;
        }
        alpaca.listings().dividend(company.tickerOn(exDate), DIVIDEND, exDate);
        return company.dividends.add(exDate);
    }

    private boolean correct(Company company) {
        if (company.dividends.isEmpty()) {
            return false;
        }
        LocalDate exDate = company.dividends.get(random.nextInt(company.dividends.size()));
        alpaca.listings()
                .correctDividend(company.tickerOn(exDate), DIVIDEND + (1 + random.nextInt(100)) / 1000.0, exDate);
        return true;
    }

    /** Has the simulator leave out tonight what it is yet to give. */
    void withhold(LocalDate today) {
        List<LeftOut> tonight =
                leftOut.stream().filter(left -> !today.isAfter(left.until)).toList();
        if (tonight.isEmpty()) {
            return;
        }
        for (String timeframe : List.of("1Day", "1Min")) {
            Tampering.rows(alpaca, Tampering.requestsFor(timeframe), (symbol, row) -> {
                LocalDate day = Tampering.dayOf(row);
                boolean withheld = tonight.stream()
                        .anyMatch(left -> left.strikes(symbol, day) && (timeframe.equals("1Min") || !left.minutesOnly));
                if (withheld) {
                    diary.count("rows left out");
                }
                return withheld ? List.of() : List.of(row);
            });
        }
    }

    /** Whether Alpaca has left the day out; or gives the company's history only tomorrow, having renamed it today. */
    boolean mayLack(Company company, LocalDate day) {
        return (company.tickers.size() > 1
                        && company.tickers.lastKey().equals(LocalDate.ofInstant(knownUntil, Bar.NEW_YORK)))
                || leftOut.stream()
                        .anyMatch(left ->
                                company.tickers.values().stream().anyMatch(ticker -> left.strikes(ticker, day)));
    }

    List<Company> holders(String ticker) {
        return companies.stream()
                .filter(company -> company.tickers.containsValue(Aliases.ticker(ticker)))
                .toList();
    }

    /** Those that any company has had. */
    List<String> tickers() {
        return companies.stream()
                .flatMap(company -> company.tickers.values().stream())
                .distinct()
                .sorted()
                .toList();
    }

    /** Adds the latest bars to the model. The adjusted ones are all taken anew. */
    void learn(Instant now) {
        bars.put(Kept.ADJUSTED, new HashSet<>());
        for (Kept table : Kept.values()) {
            for (Company company : companies) {
                Map.Entry<LocalDate, String> first = company.tickers.firstEntry();
                alpaca.expected(
                                Route.STOCK_BARS,
                                Map.of(
                                        "timeframe",
                                        table.timeframe,
                                        "adjustment",
                                        table.adjustment,
                                        "asof",
                                        first.getKey().toString()),
                                List.of(first.getValue()),
                                table == Kept.ADJUSTED ? start : knownUntil,
                                now)
                        .forEach(record -> bars.get(table).add(new Owned(company, Bar.of(record))));
            }
        }
        knownUntil = now;
    }

    /** Every bar that the table should have, with its company. */
    Set<Owned> bars(Kept table) {
        return bars.get(table);
    }
}
