package io.tickyard.storage.series;

import io.tickyard.storage.formats.Batches;
import io.tickyard.storage.formats.StoredGroup;
import io.tickyard.storage.sorting.Bounds;
import io.tickyard.storage.sorting.Selection;
import io.tickyard.storage.sorting.SeriesKey;
import io.tickyard.storage.sorting.SortedRun;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Divides a read among tasks. No symbol is split, so a task can fold each of its series from start to end. */
final class SymbolRanges {
    private static final int FILES_TO_SAMPLE = 4;

    private SymbolRanges() {}

    /** At most so many bounds, in order, which together hold every row once. */
    static List<Bounds> cut(List<SortedRun> runs, Selection wanted, int parts) throws IOException {
        List<String> sample = wanted.symbols().isPresent() ? wanted.symbols().get() : sample(runs);
        List<String> lasts = IntStream.range(1, parts)
                .map(part -> (int) ((long) sample.size() * part / parts) - 1)
                .filter(place -> place >= 0)
                .mapToObj(sample::get)
                .distinct()
                .toList();
        List<Bounds> ranges = new ArrayList<>();
        String first = null;
        for (String last : lasts) {
            ranges.add(Bounds.ALL.withSymbols(first, last));
            first = last + Character.MIN_VALUE;
        }
        ranges.add(Bounds.ALL.withSymbols(first, Bounds.ALL.lastSymbol()));
        return ranges;
    }

    /** The last symbol of each file, and of each row group in some files from all over the table. */
    private static List<String> sample(List<SortedRun> runs) throws IOException {
        List<Bounds> sample =
                new ArrayList<>(runs.stream().map(SortedRun::bounds).toList());
        for (int i = 0; i < runs.size(); i += Math.max(1, runs.size() / FILES_TO_SAMPLE)) {
            try (Batches file = runs.get(i).source().open()) {
                for (StoredGroup group = file.nextGroup(); group != null; group = file.nextGroup()) {
                    sample.add(Bounds.of(group));
                    file.skipGroup();
                }
            }
        }
        return sample.stream()
                .flatMap(bounds -> Stream.ofNullable(bounds.lastSymbol()))
                .sorted(SeriesKey::compareSymbols)
                .toList();
    }
}
