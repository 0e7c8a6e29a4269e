package io.tickyard.streams;

import io.tickyard.errors.Failure;
import io.tickyard.errors.WarningCode;
import io.tickyard.jobs.Outcome;
import io.tickyard.streams.flatten.EventKind;
import io.tickyard.streams.flatten.FlattenProgress;
import io.tickyard.streams.flatten.FlattenTarget;
import io.tickyard.streams.flatten.MessageCounts;
import io.tickyard.streams.source.Gap;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A stream as callers see it. */
record StreamView(
        String id,
        StreamState state,
        String source,
        StreamRequest request,
        @Nullable String bootstrapServers,
        Map<String, String> tables,
        StreamProgress progress,
        List<Gap> gaps,
        List<Outcome.Warning> warnings,
        @Nullable Failure error,
        Instant createdAt,
        @Nullable Instant finishedAt,
        Map<String, String> links) {

    /**
     * Totals across restarts, as of the last finished micro-batch.
     *
     * @param received messages read from the topic: rows, duplicates, rejects and skipped together
     * @param skipped events other than trades, in kafka-only
     * @param rate rows a second, lately
     * @param lag Kafka records still to be flattened
     */
    record StreamProgress(
            long received,
            long rows,
            Map<String, Long> rowsByKind,
            long duplicates,
            long rejects,
            long skipped,
            double rate,
            long lag,
            @Nullable Instant lastEventAt,
            @Nullable Instant lastCommitAt) {}

    static StreamView of(StoredStream stream, StreamVitals vitals, @Nullable String bootstrapServers) {
        FlattenProgress ledger = stream.ledger();
        MessageCounts counts = ledger.counts();
        StreamStatus status = stream.status();
        List<Gap> gaps = stream.gaps();
        return new StreamView(
                stream.id(),
                status.state(),
                stream.origin().source(),
                stream.definition().toRequest(),
                bootstrapServers,
                tables(stream.target(), counts),
                new StreamProgress(
                        counts.received(),
                        counts.allRows(),
                        counts.rows(),
                        counts.duplicates(),
                        counts.rejects(),
                        counts.skipped(),
                        vitals.rate(),
                        vitals.lag(),
                        ledger.latest().event(),
                        ledger.latest().commit()),
                gaps,
                Stream.of(status.warnings(), losses(stream, gaps), vitals.warnings())
                        .flatMap(List::stream)
                        .toList(),
                status.error(),
                stream.createdAt(),
                status.finishedAt(),
                Map.of("self", "/streams/" + stream.id()));
    }

    private static Map<String, String> tables(FlattenTarget target, MessageCounts counts) {
        Map<String, String> tables = new LinkedHashMap<>();
        for (EventKind kind : EventKind.values()) {
            if (target.mode().writesIceberg()
                    && (target.expectedKinds().contains(kind) || counts.rows().containsKey(kind.label()))) {
                tables.put(kind.label(), kind.table(target.table()));
            }
        }
        return tables;
    }

    private static List<Outcome.Warning> losses(StoredStream stream, List<Gap> gaps) {
        List<Outcome.Warning> warnings = new ArrayList<>();
        List<Gap> unfilled = gaps.stream()
                .filter(gap -> gap.state() == Gap.GapState.UNFILLED)
                .toList();
        if (!unfilled.isEmpty()) {
            Gap last = unfilled.get(unfilled.size() - 1);
            warnings.add(new Outcome.Warning(
                    WarningCode.GAP_UNFILLED,
                    "Events may be missing from " + unfilled.size() + " of the gaps, the last from " + last.from()
                            + ": " + last.reason()));
        }
        long rejects = stream.ledger().counts().rejects();
        if (rejects > 0) {
            warnings.add(new Outcome.Warning(
                    WarningCode.MESSAGES_REJECTED,
                    "The topic " + stream.definition().deadLetterTopic() + " got " + rejects
                            + " unreadable messages. The last: "
                            + stream.ledger().latest().reject()));
        }
        return warnings;
    }
}
