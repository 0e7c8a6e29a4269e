package io.tickyard.streams.flatten;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class DuplicateFilterTest {
    private record Event(long time, long hash, int repeat) {}

    /** A sender that falls back at random and cuts its records anew, read in batches that are cut at random. */
    @Property(tries = 300, seed = "8")
    void whateverIsSentAgainTheOutputHoldsEachEventOnce(@ForAll long seed) {
        Random random = new Random(seed);
        List<Event> truth = new ArrayList<>();
        Map<Event, Integer> twins = new HashMap<>();
        for (int i = 0; i < 200; i++) {
            Event event = new Event(i / 5, random.nextInt(3), 0);
            truth.add(new Event(event.time, event.hash, twins.merge(event, 1, Integer::sum) - 1));
        }
        EventKeys output = new EventKeys(0);
        EventKeys batch = new EventKeys(0);
        for (int next = 0; next < truth.size(); ) {
            int from = random.nextInt(4) == 0 ? Math.max(0, next - random.nextInt(40)) : next;
            int to = Math.min(truth.size(), from + 1 + random.nextInt(20));
            batch.startRecord();
            for (Event event : truth.subList(from, to)) {
                batch.add(EventKind.TRADES, event.time, event.hash, event.repeat);
            }
            next = Math.max(next, to);
            if (random.nextInt(3) == 0 || next == truth.size()) {
                pass(batch, output);
                batch = new EventKeys(0);
            }
        }

        assertThat(IntStream.range(0, output.size()).mapToObj(i -> List.of(output.time(i), output.hash(i))))
                .containsExactlyElementsOf(truth.stream()
                        .map(event -> List.of(event.time, event.hash))
                        .toList());
    }

    @Test
    void twinsInOneRecordAreAllKeptAndTheRecordSentAgainAddsNothing() {
        assertThat(new DuplicateFilter(twoRecordsOfThree(0)).duplicates().stream())
                .containsExactly(3, 4, 5);
    }

    @Test
    void barsHaveNoTwins() {
        assertThat(new DuplicateFilter(twoRecordsOfThree(EventKeys.NO_TWINS)).duplicates().stream())
                .containsExactly(1, 2, 3, 4, 5);
    }

    @Test
    void theLimitOnRecordsFollowsWhatTheyHold() {
        assertThat(BatchPace.FIRST.after(10, 10)).isEqualTo(BatchPace.FIRST);
        assertThat(BatchPace.FIRST.after(250, 250)).isEqualTo(new BatchPace(100_000, true));
        assertThat(BatchPace.FIRST.after(250, 2_000_000)).isEqualTo(new BatchPace(250, true));
        assertThat(new BatchPace(100_000, true).after(100, 100_000)).isEqualTo(new BatchPace(2000, false));
        assertThat(new BatchPace(250, true).after(0, 0)).isEqualTo(BatchPace.FIRST);
    }

    private static EventKeys twoRecordsOfThree(int repeat) {
        EventKeys record = new EventKeys(0);
        record.startRecord();
        IntStream.range(0, 3).forEach(twin -> record.add(EventKind.TRADES, 1, 7, repeat));
        return EventKeys.join(List.of(record, record));
    }

    private static void pass(EventKeys batch, EventKeys output) {
        DuplicateFilter filter = new DuplicateFilter(batch);
        filter.alreadyHeld(output);
        BitSet duplicates = filter.duplicates();
        IntStream.range(0, batch.size())
                .filter(event -> !duplicates.get(event))
                .forEach(event -> output.add(EventKind.TRADES, batch.time(event), batch.hash(event), 0));
    }
}
