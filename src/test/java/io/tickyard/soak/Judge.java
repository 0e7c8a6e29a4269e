package io.tickyard.soak;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.Sets;
import io.tickyard.testing.Api;
import io.tickyard.testing.TableApi;
import java.io.IOException;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/** Holds one table to the model of the market. */
final class Judge {
    private final Kept kept;
    private final Market market;
    private final Diary diary;
    private final List<String> warnings = new ArrayList<>();
    private List<Bar.Row> lastNight = List.of();

    private record Day(Company company, LocalDate date) {}

    Judge(Kept kept, Market market, Diary diary) {
        this.kept = kept;
        this.market = market;
        this.diary = diary;
    }

    /** The table has each bar once, under a ticker of its company. It may lack only a day that was left out, and is named. */
    void judge(Api api, List<Api.Job> jobs) throws IOException {
        TableApi table = new TableApi(api, kept.label());
        lastNight = Bar.read(table);
        jobs.forEach(job -> job.json().path("warnings").forEach(warning -> warnings.add(warning.toString())));
        Set<Day> missing = missing(lastNight);
        assertThat(missing)
                .as("the days that %s lacks unnamed", kept.label())
                .allMatch(day -> market.mayLack(day.company, day.date) && isNamed(table, day));
        diary.count(missing.isEmpty() ? "tables equal" : "tables with a named hole");
    }

    void requireWhole(Api api) throws IOException {
        assertThat(missing(Bar.read(new TableApi(api, kept.label()))))
                .as("the days that %s lacks for good", kept.label())
                .isEmpty();
    }

    private Set<Day> missing(List<Bar.Row> rows) {
        Set<Market.Owned> wanted = new HashSet<>(market.bars(kept));
        List<String> faults = new ArrayList<>();
        List<Company> holders = List.of();
        Bar.Row before = null;
        for (Bar.Row row : rows) {
            boolean sameTicker = before != null && before.ticker().equals(row.ticker());
            holders = sameTicker ? holders : market.holders(row.ticker());
            if (!tickOff(row, holders, wanted)
                    || (sameTicker && before.bar().micros() >= row.bar().micros())) {
                faults.add(row.bar().day() + " " + row);
            }

            before = row;
        }
        assertThat(faults.stream().limit(3))
                .as("the first of %d rows of %s that are altered, doubled or misplaced", faults.size(), kept.label())
                .isEmpty();
        return wanted.stream()
                .map(owned -> new Day(owned.company(), owned.bar().day()))
                .collect(Collectors.toSet());
    }

    private static boolean tickOff(Bar.Row row, List<Company> holders, Set<Market.Owned> wanted) {
        for (Company company : holders) {
            if (wanted.remove(new Market.Owned(company, row.bar()))) {
                return company.mayStore(row.bar().day(), row.ticker());
            }
        }
        return false;
    }

    /** By a warning, by an audit's finding, or by coverage that says it will be asked for again. */
    private boolean isNamed(TableApi table, Day day) {
        String date = day.date.toString();
        Instant noon = day.date.atTime(12, 0).atZone(Bar.NEW_YORK).toInstant();
        return day.company.tickers.values().stream()
                .anyMatch(ticker ->
                        warnings.stream().anyMatch(warning -> warning.contains(ticker) && warning.contains(date))
                                || table.api()
                                        .get(table.path() + "/findings?symbols=" + ticker)
                                        .expect(200)
                                        .json()
                                        .findValuesAsText("date")
                                        .contains(date)
                                || table.covered(ticker, "unsettled").stream()
                                        .map(range -> range.split("/", -1))
                                        .anyMatch(ends -> Instant.parse(ends[0]).isBefore(noon)
                                                && Instant.parse(ends[1]).isAfter(noon)));
    }

    /** After a night on which Alpaca gave nothing. */
    void requireUnchangedAndBehind(Api api) throws IOException {
        TableApi table = new TableApi(api, kept.label());
        assertThat(Bar.read(table).equals(lastNight))
                .as("%s is as it was", kept.label())
                .isTrue();
        assertThat(table.describe().at("/freshness/tradingDaysBehind").asInt(1))
                .as("days behind")
                .isPositive();
    }

    /** For a table that another program has harmed since its sync. */
    void excuse(Api api) throws IOException {
        lastNight = Bar.read(new TableApi(api, kept.label()));
        diary.count("tables without coverage");
    }

    List<Bar.Row> lastNight() {
        return lastNight;
    }

    /** A read beside the night's jobs has what the table had before and after them, and nothing else. */
    void requireBetween(List<Bar.Row> before, List<Bar.Row> read) {
        if (!read.equals(before) && !read.equals(lastNight)) {
            Set<Bar.Row> earlier = new HashSet<>(before);
            Set<Bar.Row> later = new HashSet<>(lastNight);
            Set<Bar.Row> seen = new HashSet<>(read);
            assertThat(seen.size()).as("distinct rows of a read").isEqualTo(read.size());
            assertThat(Sets.difference(Sets.intersection(earlier, later), seen))
                    .as("rows that a read lacks")
                    .isEmpty();
            assertThat(Sets.difference(seen, Sets.union(earlier, later)))
                    .as("rows that only a read has")
                    .isEmpty();
        }
        diary.count("reads beside the jobs");
    }
}
