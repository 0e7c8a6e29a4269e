package io.tickyard.read;

import io.tickyard.extract.adjust.Factors;
import io.tickyard.extract.adjust.ReadAdjustment;
import io.tickyard.jobs.DoubtWarnings;
import io.tickyard.jobs.Outcome.Warning;
import io.tickyard.storage.tables.OpenSnapshot;
import java.io.IOException;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import org.springframework.stereotype.Component;

/** Plans the reads of the routes that answer with rows, and gets the factors that they need. */
@Component
final class TableReads {
    static final Duration USUAL_PATIENCE = Duration.ofSeconds(60);

    private final Factors factors;
    private final ReadLimits limits;
    private final RowsReply reply;

    TableReads(Factors factors, ReadLimits limits, RowsReply reply) {
        this.factors = factors;
        this.limits = limits;
        this.reply = reply;
    }

    /** @param patience with Alpaca, should factors be missing */
    void send(
            OpenSnapshot table,
            Wanted wanted,
            Names names,
            Reshape reshape,
            List<Warning> warnings,
            Duration patience,
            RowsReply.Exchange exchange)
            throws IOException, InterruptedException {
        Factors.ChosenFactors found = reshape.adjustment() == null
                ? new Factors.ChosenFactors(Collections.emptySortedMap(), List.of())
                : factors(table, wanted.of(names.stored(wanted)), reshape.adjustment(), patience);
        try (ReadLimits.Share ignored = limits.toRead()) {
            reply.send(
                    new TableRead(table, wanted, names, reshape, names.named(found.securities())),
                    Stream.of(
                                    warnings,
                                    names.warnings(),
                                    DoubtWarnings.of(table, names.doubts(table.coverage(), wanted)),
                                    reshape.warnings(table, names.coverage(), wanted),
                                    found.warnings())
                            .flatMap(List::stream)
                            .toList(),
                    table.name().text(),
                    exchange);
        }
    }

    Factors.ChosenFactors factors(OpenSnapshot table, Wanted wanted, ReadAdjustment adjustment, Duration patience)
            throws IOException, InterruptedException {
        return factors.of(table, wanted.symbols(), wanted.range(), adjustment, patience, limits::toFetch);
    }
}
