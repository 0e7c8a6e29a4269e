package io.tickyard.extract.fetch;

import io.tickyard.alpaca.AlpacaSettings;
import io.tickyard.alpaca.FetchSummary;
import io.tickyard.alpaca.Slice;
import io.tickyard.alpaca.SliceReader;
import io.tickyard.alpaca.pages.Page;
import io.tickyard.alpaca.pages.SliceDelivery;
import io.tickyard.engine.ClusterBudget;
import io.tickyard.engine.Rows;
import io.tickyard.errors.ErrorCode;
import io.tickyard.errors.TickyardException;
import io.tickyard.extract.screen.ScreenSummary;
import io.tickyard.extract.screen.SliceScreen;
import io.tickyard.market.Query;
import io.tickyard.market.TradingDays;
import io.tickyard.storage.warehouse.Folder;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.commons.io.IOUtils;
import org.apache.spark.api.java.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The Spark task of an extraction. It reads its slices many at a time and commits each to staging as it ends,
 * skipping those that an earlier attempt committed.
 *
 * @param topic on which progress is reported
 * @param siblings how many of these tasks the job runs
 */
record FetchTask(
        String topic, AlpacaSettings settings, Query query, Folder staging, SliceFile.SliceFormat form, int siblings)
        implements Function<List<Slice>, FetchTask.FetchedSlices> {

    /**
     * What a task's slices hold, or why the job cannot go on.
     *
     * @param withRejects the slices that have a file of malformed records
     * @param extents by the name of each slice's file
     */
    record FetchedSlices(
            FetchSummary findings,
            ScreenSummary screened,
            List<Integer> withRejects,
            Map<String, Rows.Fetched.Extent> extents,
            @Nullable TickyardException failure)
            implements Serializable {}

    /** A failure with a known cause is returned: thrown, it would make Spark run the task again to no purpose. */
    @Override
    public FetchedSlices call(List<Slice> slices) throws IOException, InterruptedException {
        try (TaskProgress progress = new TaskProgress(topic)) {
            try {
                return fetch(slices, progress);
            } catch (IOException | RuntimeException e) {
                TickyardException failure = TickyardException.from(e);
                if (failure.code() == ErrorCode.INTERNAL_ERROR) {
                    throw e;
                }
                TickyardException plain = new TickyardException(failure.code(), failure.reason());
                progress.fail(plain);
                return new FetchedSlices(FetchSummary.sum(List.of()), ScreenSummary.NONE, List.of(), Map.of(), plain);
            }
        }
    }

    private FetchedSlices fetch(List<Slice> slices, TaskProgress progress) throws IOException, InterruptedException {
        Map<Integer, SliceFile.SliceReceipt> done = new HashMap<>();
        List<Slice> left = new ArrayList<>();
        for (Slice slice : slices) {
            Optional<SliceFile.SliceReceipt> committed = SliceFile.receipt(staging, slice.index());
            if (committed.isPresent()) {
                done.put(slice.index(), committed.get());
                progress.resumed(slice, committed.get().findings());
            } else {
                left.add(slice);
            }
        }
        TradingDays days = TradingDays.of(query);
        Map<Integer, SliceFile> open = new HashMap<>();
        try (SliceReader reader = new SliceReader(
                ClusterBudget.client(settings),
                query,
                query.columns(),
                left,
                SliceReader.Mode.AS_THEY_COME,
                siblings,
                progress.stats())) {
            for (Optional<SliceDelivery> next = reader.next(); next.isPresent(); next = reader.next()) {
                int index = next.get().slice().index();
                SliceFile file = open.get(index);
                if (file == null) {
                    file = new SliceFile(
                            staging,
                            index,
                            query,
                            form,
                            new SliceScreen(query, next.get().slice(), days));
                    open.put(index, file);
                }
                if (next.get() instanceof Page page) {
                    file.write(page);
                    progress.read(page);
                } else if (next.get() instanceof SliceDelivery.End end) {
                    done.put(index, file.commit(end));
                    open.remove(index);
                    progress.committed(end.slice());
                }
            }
        } finally {
            open.values().forEach(IOUtils::closeQuietly);
        }
        Map<String, Rows.Fetched.Extent> extents = new HashMap<>();
        done.forEach((index, receipt) -> SliceFile.extent(receipt.findings())
                .ifPresent(extent -> extents.put(SliceFile.rowsName(index), extent)));
        return new FetchedSlices(
                FetchSummary.sum(done.values().stream()
                        .map(SliceFile.SliceReceipt::findings)
                        .toList()),
                ScreenSummary.sum(done.values().stream()
                        .map(SliceFile.SliceReceipt::screened)
                        .toList()),
                done.entrySet().stream()
                        .filter(slice -> slice.getValue().findings().malformed() > 0)
                        .map(Map.Entry::getKey)
                        .toList(),
                extents,
                null);
    }
}
