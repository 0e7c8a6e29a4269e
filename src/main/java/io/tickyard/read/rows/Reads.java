package io.tickyard.read.rows;

import io.tickyard.errors.WarningCode;
import io.tickyard.extract.adjust.Factors;
import io.tickyard.extract.adjust.ReadAdjustment;
import io.tickyard.jobs.DoubtWarnings;
import io.tickyard.jobs.JobView;
import io.tickyard.jobs.Outcome.Warning;
import io.tickyard.market.Query;
import io.tickyard.market.TimeRange;
import io.tickyard.read.through.ReadThrough;
import io.tickyard.securities.Placement;
import io.tickyard.securities.Securities;
import io.tickyard.storage.tables.OpenSnapshot;
import java.io.IOException;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.springframework.stereotype.Component;

/** Runs reads: of a table as it is, or of what Alpaca has, through the table for its kind. */
@Component
public final class Reads {
    public static final Duration USUAL_PATIENCE = Duration.ofSeconds(60);
    /** They go in a header, and may come from many fetches. */
    private static final int MOST_WARNINGS = 15;
    /** Without an end, rows up to this long ago are expected: the free plan holds the latest back. */
    private static final long LONGEST_DELAY = 30 * TimeRange.MINUTE;

    private final SymbolLookup lookup;
    private final ReadThrough readThrough;
    private final Factors factors;
    private final ReadLimits limits;

    Reads(SymbolLookup lookup, ReadThrough readThrough, Factors factors, ReadLimits limits) {
        this.lookup = lookup;
        this.readThrough = readThrough;
        this.factors = factors;
        this.limits = limits;
    }

    public void send(OpenSnapshot table, Read read, Recipient to) throws IOException, InterruptedException {
        SymbolSources names = lookup.of(table, read);
        send(
                table,
                read,
                names,
                CoverageGaps.of(table, names.coverage(), read.symbols(), read.range()),
                USUAL_PATIENCE,
                to);
    }

    /** First syncs what is missing. If that outlasts the patience, it sends nothing and returns the job. */
    public Optional<JobView> send(Query query, Read read, Duration patience, Recipient to)
            throws IOException, InterruptedException {
        ReadThrough.Filling filling = readThrough.held(query).orElse(null);
        if (filling == null) {
            try (ReadLimits.Share ignored = limits.toFetch()) {
                filling = readThrough.fill(query, patience);
            }
        }
        if (filling instanceof ReadThrough.Unfinished fetching) {
            return Optional.of(fetching.job());
        }
        ReadThrough.Filled filled = (ReadThrough.Filled) filling;
        try (OpenSnapshot table = filled.table()) {
            Placement placement = filled.placement();
            SymbolSources names = placement == null
                    ? SymbolSources.asStored(table.coverage())
                    : SymbolSources.of(table.coverage(), read, new Securities.Found(placement, List.of()));
            send(table, read, names, warnings(filled, names, !read.range().equals(query.range())), patience, to);
        }
        return Optional.empty();
    }

    /** Who names no end has asked for no more than there is. */
    private static List<Warning> warnings(ReadThrough.Filled filled, SymbolSources names, boolean open) {
        Query query = filled.query();
        Stream<Warning> gaps =
                query.range().within(Long.MIN_VALUE, query.range().end() - (open ? LONGEST_DELAY : 0)).stream()
                        .flatMap(expected ->
                                CoverageGaps.of(filled.table(), names.coverage(), query.symbols(), expected).stream());
        return Stream.concat(
                        gaps,
                        filled.warnings().stream().filter(warning -> !open || warning.code() != WarningCode.END_MOVED))
                .distinct()
                .limit(MOST_WARNINGS)
                .toList();
    }

    /** @param patience with Alpaca, should factors be missing */
    private void send(
            OpenSnapshot table, Read read, SymbolSources names, List<Warning> gaps, Duration patience, Recipient to)
            throws IOException, InterruptedException {
        ReadAdjustment adjustment = read.folds().adjustment();
        Factors.ChosenFactors found = adjustment == null
                ? new Factors.ChosenFactors(Collections.emptySortedMap(), List.of())
                : factors(table, read.of(names.stored(read)), adjustment, patience);
        try (ReadLimits.Share ignored = limits.toRead()) {
            to.send(
                    new TableRead(table, read, names, null, names.named(found.securities())),
                    Stream.of(
                                    read.warnings(),
                                    gaps,
                                    names.warnings(),
                                    DoubtWarnings.of(table, names.doubts(table.coverage(), read)),
                                    read.folds().warnings(table, names.coverage(), read),
                                    found.warnings())
                            .flatMap(List::stream)
                            .toList(),
                    table.name().text());
        }
    }

    public Factors.ChosenFactors factors(OpenSnapshot table, Read read, ReadAdjustment adjustment, Duration patience)
            throws IOException, InterruptedException {
        return factors.of(table, read.symbols(), read.range(), adjustment, patience, limits::toFetch);
    }
}
