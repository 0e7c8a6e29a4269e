package io.tickyard.extract.adjust;

import com.google.common.collect.Lists;
import io.tickyard.extract.actions.AlpacaLookups;
import io.tickyard.extract.actions.PriceChange;
import io.tickyard.extract.actions.PriceChanges;
import io.tickyard.market.Dataset;
import io.tickyard.market.Factor;
import io.tickyard.market.MarketCalendar;
import io.tickyard.market.Parameter;
import io.tickyard.market.Query;
import io.tickyard.market.ReadMode;
import io.tickyard.market.TimeRange;
import io.tickyard.market.Timeframe;
import io.tickyard.storage.tables.coverage.Coverage;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.lang3.ObjectUtils;
import org.jspecify.annotations.Nullable;

/** Gathers the evidence of some of a table's securities. Of one that has some, it reads only the latest closes. */
record EvidenceReader(AlpacaLookups alpaca, String feed, Coverage table) {
    private static final int DAYS_READ_AGAIN = 14;
    private static final long MOST_CLOSES_AT_ONCE = 400_000;

    /** The free plan holds the latest quarter of an hour back. */
    private static final Duration DELAY = Duration.ofMinutes(20);

    /**
     * The security behind some of a symbol's rows.
     *
     * @param known null if it has no evidence that reaches back to {@code since}
     */
    record StoredSecurity(
            String symbol,
            String asof,
            LocalDate since,
            LocalDate lastRow,
            @Nullable FactorEvidence known) {
        /** Its evidence, if that will do. */
        Optional<FactorEvidence> currentAt(Instant now) {
            return Optional.ofNullable(known)
                    .filter(evidence -> evidence.holdsAt(now) && evidence.asof().equals(asof));
        }

        LocalDate firstDay() {
            return known == null ? since : known.since();
        }
    }

    /** @param asof as Alpaca is asked for its closes */
    private record ClosesRequest(StoredSecurity subject, String asof, List<PriceChange> actions, boolean whole) {}

    Map<StoredSecurity, FactorEvidence> about(List<StoredSecurity> subjects) throws InterruptedException {
        LocalDate first = subjects.stream().map(StoredSecurity::firstDay).reduce(today(), ObjectUtils::min);
        List<String> symbols = subjects.stream()
                .map(StoredSecurity::symbol)
                .distinct()
                .sorted()
                .toList();
        PriceChanges changes = PriceChanges.read(alpaca, dailyBars(symbols, today().toString(), first), table);
        List<ClosesRequest> questions = new ArrayList<>();
        for (StoredSecurity subject : subjects) {
            questions.add(question(subject, changes));
        }

        Map<StoredSecurity, FactorEvidence> found = new HashMap<>();
        ask(
                questions.stream()
                        .filter(question -> question.subject.known != null)
                        .toList(),
                EvidenceReader::latestDays,
                (question, closes) -> Objects.requireNonNull(question.subject.known)
                        .stepsBefore(closes, question.subject.asof, question.actions)
                        .ifPresent(earlier -> found.put(question.subject, evidence(question, earlier, closes))));
        ask(
                questions.stream()
                        .filter(question -> !found.containsKey(question.subject))
                        .toList(),
                StoredSecurity::firstDay,
                (question, closes) -> found.put(question.subject, evidence(question, List.of(), closes)));
        return found;
    }

    private static LocalDate latestDays(StoredSecurity subject) {
        return Objects.requireNonNull(subject.known).checkedOn().minusDays(DAYS_READ_AGAIN);
    }

    private ClosesRequest question(StoredSecurity subject, PriceChanges changes) throws InterruptedException {
        boolean byTicker = subject.asof.equals(Query.TICKER_ALONE);
        LocalDate held = byTicker ? today() : LocalDate.parse(subject.asof);
        // Under a ticker that nobody has, Alpaca gives the rows of its last holder, and stops where that left it.
        LocalDate left = changes.givenUp(subject.symbol, subject.lastRow, held).orElse(null);
        if (left != null && !hasClosesFrom(left, subject)) {
            held = left.minusDays(1);
        }
        List<PriceChange> actions = changes.ofHolder(subject.symbol, held).stream()
                .filter(action -> Factor.Kind.of(action.type()).isPresent())
                .filter(action -> action.date().isAfter(subject.firstDay())
                        && !action.date().isAfter(today()))
                .toList();
        return new ClosesRequest(
                subject,
                byTicker && held.equals(today()) ? Query.TICKER_ALONE : held.toString(),
                actions,
                changes.areWhole(subject.symbol));
    }

    private boolean hasClosesFrom(LocalDate day, StoredSecurity subject) throws InterruptedException {
        AtomicBoolean found = new AtomicBoolean();
        if (day.isBefore(today())) {
            Set<String> unused =
                    alpaca.read(dailyBars(List.of(subject.symbol), subject.asof, day), (rows, row) -> found.set(true));
        }
        return found.get();
    }

    private FactorEvidence evidence(ClosesRequest question, List<PriceStep> earlier, DailyCloses closes) {
        StoredSecurity subject = question.subject;
        List<PriceStep> steps = Stream.concat(earlier.stream(), closes.steps(question.actions, today()).stream())
                .filter(step -> step.date().isAfter(subject.firstDay()))
                .toList();
        List<PriceChange> unplaced = question.actions.stream()
                .filter(action ->
                        steps.stream().noneMatch(step -> step.holds(action)) && closes.lack(action, subject.lastRow))
                .toList();
        return new FactorEvidence(
                subject.asof,
                subject.firstDay(),
                today(),
                question.actions,
                steps,
                question.whole && closes.isWhole(),
                alpaca.now(),
                unplaced,
                closes.lastBefore(today()).orElse(null));
    }

    private void ask(
            List<ClosesRequest> questions,
            Function<StoredSecurity, LocalDate> from,
            BiConsumer<ClosesRequest, DailyCloses> answers)
            throws InterruptedException {
        for (List<ClosesRequest> alike : questions.stream()
                .collect(Collectors.groupingBy(ClosesRequest::asof))
                .values()) {
            LocalDate first =
                    alike.stream().map(ClosesRequest::subject).map(from).reduce(today(), ObjectUtils::min);
            long days = 1 + ChronoUnit.DAYS.between(first, today());
            for (List<ClosesRequest> some : Lists.partition(alike, (int) Math.max(1, MOST_CLOSES_AT_ONCE / days))) {
                Map<String, DailyCloses> closes = new HashMap<>();
                Function<ClosesRequest, DailyCloses> own =
                        question -> closes.computeIfAbsent(question.subject.symbol, symbol -> new DailyCloses());
                read(some, first, DailyCloses.USUAL, own);
                read(
                        some.stream()
                                .filter(question -> hasUnnamedPayout(question, own.apply(question)))
                                .toList(),
                        first,
                        DailyCloses.OF_SPIN_OFFS,
                        own);
                some.forEach(question -> answers.accept(question, own.apply(question)));
            }
        }
    }

    private void read(
            List<ClosesRequest> alike,
            LocalDate first,
            List<String> adjustments,
            Function<ClosesRequest, DailyCloses> own)
            throws InterruptedException {
        Map<String, DailyCloses> closes = new TreeMap<>();
        alike.forEach(question -> closes.put(question.subject.symbol, own.apply(question)));
        if (!alike.isEmpty()) {
            DailyCloses.read(
                    alpaca, dailyBars(List.copyOf(closes.keySet()), alike.get(0).asof, first), adjustments, closes);
        }
    }

    private boolean hasUnnamedPayout(ClosesRequest question, DailyCloses closes) {
        return closes.steps(question.actions, today()).stream()
                .filter(step -> step.date().isAfter(question.subject.firstDay()))
                .anyMatch(step -> new FactorJudge(
                                step,
                                question.actions.stream().filter(step::holds).toList(),
                                false)
                        .leavePayoutUnnamed());
    }

    /** In dollars, as dividends are. */
    private Query dailyBars(List<String> symbols, String asof, LocalDate first) {
        long end = TimeRange.nanos(alpaca.now().minus(DELAY));
        long start = MarketCalendar.midnight(ObjectUtils.min(first, today().minusDays(1)));
        Map<Parameter, String> parameters = Map.of(
                Parameter.TIMEFRAME,
                Timeframe.DAY.toString(),
                Parameter.FEED,
                feed.equals("otc") ? feed : "sip",
                Parameter.ASOF,
                asof);
        return new Query(Dataset.STOCKS_BARS, symbols, new TimeRange(start, end), parameters, ReadMode.DROPMALFORMED);
    }

    private LocalDate today() {
        return alpaca.today();
    }
}
