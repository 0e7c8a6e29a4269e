package io.tickyard.audit.check;

import com.google.common.collect.Maps;
import io.tickyard.alpaca.FetchStats;
import io.tickyard.engine.Rows;
import io.tickyard.errors.WarningCode;
import io.tickyard.jobs.JobContext;
import io.tickyard.jobs.JobKind;
import io.tickyard.jobs.Outcome;
import io.tickyard.jobs.Outputs;
import io.tickyard.jobs.Progress;
import io.tickyard.platform.Upstream;
import io.tickyard.storage.columns.ColumnSpec;
import io.tickyard.storage.columns.ValueType;
import java.io.IOException;
import java.time.Clock;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/** Tries each assumption in turn. One that is broken is a row and a warning, not a failure. */
@Component
final class CheckJob implements JobKind {
    static final String TYPE = "check";

    private static final int LONGEST_DETAIL = 1000;
    private static final List<ColumnSpec> COLUMNS = List.of(
            new ColumnSpec("assumption", ValueType.TEXT),
            new ColumnSpec("outcome", ValueType.TEXT),
            new ColumnSpec("detail", ValueType.TEXT));

    private final Upstream upstream;
    private final Outputs outputs;
    private final Clock clock;

    private interface Trial {
        TrialVerdict run() throws InterruptedException;
    }

    CheckJob(Upstream upstream, Outputs outputs, Clock clock) {
        this.upstream = upstream;
        this.outputs = outputs;
        this.clock = clock;
    }

    @Override
    public Set<String> types() {
        return Set.of(TYPE);
    }

    @Override
    public Outcome run(JobContext job) throws IOException, InterruptedException {
        FetchStats stats = new FetchStats();
        job.showProgress()
                .accept(() -> new Progress(
                        Math.min(0.99, stats.requests() / (double) TrialClient.MOST_REQUESTS),
                        0,
                        job.earlier().requests() + stats.requests(),
                        0,
                        null,
                        null));
        Map<String, TrialVerdict> verdicts = new LinkedHashMap<>();
        for (Map.Entry<String, Trial> trial :
                trials(new TrialClient(upstream.settings(), stats, clock)).entrySet()) {
            try {
                verdicts.put(trial.getKey(), trial.getValue().run());
            } catch (TrialVerdict.NotTried e) {
                verdicts.put(
                        trial.getKey(),
                        new TrialVerdict(TrialVerdict.TrialOutcome.NOT_TRIED, String.valueOf(e.getMessage())));
            }
        }
        Set<String> broken = Maps.filterValues(
                        verdicts, verdict -> verdict.outcome() == TrialVerdict.TrialOutcome.BROKEN)
                .keySet();
        List<List<@Nullable Object>> rows = new ArrayList<>();
        verdicts.forEach((assumption, verdict) ->
                rows.add(Arrays.asList(assumption, verdict.outcome(), safe(verdict.detail()))));
        return new Outcome(
                outputs.write(job, Rows.Few.of(COLUMNS, rows)),
                broken.isEmpty()
                        ? List.of()
                        : List.of(new Outcome.Warning(
                                WarningCode.ASSUMPTIONS_BROKEN,
                                "These do not hold: " + Outcome.Warning.some(broken)
                                        + ". The job's result says what was seen.")),
                null);
    }

    /** The first finds out whether the keys work, and the last are those to do without if pages were short. */
    private Map<String, Trial> trials(TrialClient alpaca) {
        TrialQueries samples = new TrialQueries(alpaca);
        AccountTrials account =
                new AccountTrials(alpaca, samples, upstream.settings().credentials());
        RangeTrials ranges = new RangeTrials(alpaca, samples);
        SymbolTrials symbols = new SymbolTrials(alpaca, samples);
        TradeTrials trades = new TradeTrials(alpaca, samples);
        ActionTrials actions = new ActionTrials(alpaca, samples);
        Map<String, Trial> trials = new LinkedHashMap<>();
        trials.put("keys", account::keys);
        trials.put("trading_keys", account::tradingKeys);
        trials.put("plan", account::plan);
        trials.put("delay", account::delay);
        trials.put("feeds", account::feeds);
        trials.put("clock", account::clock);
        trials.put("calendar", account::calendar);
        trials.put("paging", ranges::paging);
        trials.put("inclusive_ends", ranges::inclusiveEnds);
        trials.put("day_stamps", ranges::dayStamps);
        trials.put("night_stamps", ranges::nightStamps);
        trials.put("asof", symbols::asof);
        trials.put("asof_former_ticker", symbols::formerTicker);
        trials.put("asof_whole_year", symbols::yearOfARename);
        trials.put("unknown_symbol", symbols::unknownSymbol);
        trials.put("invalid_symbol", symbols::invalidSymbol);
        trials.put("unknown_underlying", symbols::unknownUnderlying);
        trials.put("corporate_actions", symbols::actions);
        trials.put("stock_dividends", actions::stockDividends);
        trials.put("capital_gains", actions::capitalGains);
        trials.put("adjustment_spin_off", actions::spinOffs);
        trials.put("adjustment_all", actions::all);
        trials.put("adjusted_by_one_ratio", actions::oneRatio);
        trials.put("adjusted_in_any_range", actions::sameInAnyRange);
        trials.put("whole_sizes", trades::wholeSizes);
        trials.put("void_trades", trades::voidTrades);
        trials.put("candles", trades::candles);
        trials.put("cut_trades", () -> ranges.cutOnARow(samples.trades()));
        trials.put("cut_quotes", () -> ranges.cutOnARow(samples.quotes()));
        trials.put("cut_between_bars", () -> ranges.cutOnARow(samples.minutes()));
        trials.put("cut_minute_bars", () -> ranges.cutWithinABar(samples.minutes()));
        trials.put("cut_hour_bars", () -> ranges.cutWithinABar(samples.hours()));
        trials.put("cut_day_bars", () -> ranges.cutWithinABar(samples.days()));
        trials.put("cut_week_bars", () -> ranges.cutWithinABar(samples.weeks()));
        trials.put("cut_month_bars", () -> ranges.cutWithinABar(samples.months()));
        trials.put("cut_crypto_bars", () -> ranges.cutWithinABar(samples.cryptoBars()));
        trials.put("cut_option_bars", () -> ranges.cutWithinABar(samples.optionBars()));
        trials.put("cut_crypto_trades", () -> ranges.cutOnARow(samples.cryptoTrades()));
        trials.put("cut_option_trades", () -> ranges.cutOnARow(samples.optionTrades()));
        return trials;
    }

    /** A reply may echo anything, and the report is meant to be pasted. */
    private String safe(String detail) {
        return StringUtils.abbreviate(
                upstream.settings().credentials().hideIn(detail).replaceAll("\\p{Cntrl}", " "), LONGEST_DETAIL);
    }
}
