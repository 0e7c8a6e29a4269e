package io.tickyard.extract.fetch;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.tickyard.alpaca.FetchSummary;
import io.tickyard.alpaca.SymbolTally;
import io.tickyard.alpaca.pages.Page;
import io.tickyard.alpaca.pages.SliceDelivery;
import io.tickyard.engine.Rows;
import io.tickyard.errors.Reject;
import io.tickyard.extract.screen.ScreenSummary;
import io.tickyard.extract.screen.SliceScreen;
import io.tickyard.market.Query;
import io.tickyard.storage.columns.ColumnSpec;
import io.tickyard.storage.formats.Compression;
import io.tickyard.storage.formats.Encoder;
import io.tickyard.storage.formats.StagedFile;
import io.tickyard.storage.results.RejectsFile;
import io.tickyard.storage.sorting.Bounds;
import io.tickyard.storage.sorting.SeriesGroups;
import io.tickyard.storage.sorting.SeriesKey;
import io.tickyard.storage.sorting.TimeCells;
import io.tickyard.storage.warehouse.Folder;
import java.io.Closeable;
import java.io.IOException;
import java.io.Serializable;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.apache.commons.io.IOUtils;
import org.jspecify.annotations.Nullable;

/** One slice in staging: its rows, a receipt for them, and beside them any malformed records. */
public final class SliceFile implements Closeable {
    private static final ObjectMapper JSON = new ObjectMapper();
    private static final String SCREENED = "sightings";

    private final StagedFile rows;
    private final Encoder encoder;
    private final RejectsFile rejects;
    private final SliceScreen screen;

    /** It is stored as the findings' fields, and beside them what the screen saw, which may be absent. */
    record SliceReceipt(FetchSummary findings, ScreenSummary screened) {}

    /**
     * How slices are stored, so that their row groups can be taken over as they are.
     *
     * @param cells those of the table that the rows are for; null for files
     */
    public record SliceFormat(
            Compression compression, @Nullable TimeCells cells) implements Serializable {}

    SliceFile(Folder staging, int index, Query query, SliceFormat form, SliceScreen screen) throws IOException {
        this.screen = screen;
        this.rejects = new RejectsFile(staging, rejectsName(index));
        this.rows = new StagedFile(staging, rowsName(index), ColumnSpec.of(query.columns()), form.compression);
        this.encoder = form.cells == null ? rows.rows() : new SeriesGroups(rows.rows(), form.cells);
    }

    /** Names sort as their slices do. */
    static String rowsName(int index) {
        return String.format(Locale.ROOT, "slice-%08d.parquet", index);
    }

    static String rejectsName(int index) {
        return "rejects-" + index + ".jsonl";
    }

    /** Of a slice whose rows all have a symbol and a time; empty if it has none. */
    static Optional<Rows.Fetched.Extent> extent(FetchSummary findings) {
        List<String> symbols = findings.tallies().keySet().stream()
                .sorted(SeriesKey::compareSymbols)
                .toList();
        return symbols.isEmpty()
                ? Optional.empty()
                : Optional.of(new Rows.Fetched.Extent(
                        new Bounds(
                                symbols.get(0),
                                symbols.get(symbols.size() - 1),
                                Bounds.micros(findings.tallies().values().stream()
                                        .mapToLong(SymbolTally::first)
                                        .min()
                                        .orElseThrow()),
                                Bounds.micros(findings.tallies().values().stream()
                                        .mapToLong(SymbolTally::last)
                                        .max()
                                        .orElseThrow())),
                        findings.rows()));
    }

    /** Empty if the slice has not been committed. */
    static Optional<SliceReceipt> receipt(Folder staging, int index) throws IOException {
        Optional<String> text = StagedFile.receipt(staging, rowsName(index));
        if (text.isEmpty()) {
            return Optional.empty();
        }
        ObjectNode fields = JSON.readValue(text.get(), ObjectNode.class);
        JsonNode screened = fields.remove(SCREENED);
        return Optional.of(new SliceReceipt(
                JSON.treeToValue(fields, FetchSummary.class),
                screened == null ? ScreenSummary.NONE : JSON.treeToValue(screened, ScreenSummary.class)));
    }

    void write(Page page) throws IOException {
        screen.see(page.rows());
        encoder.write(page.rows());
        for (Reject reject : page.rejects()) {
            screen.see(reject);
            rejects.add(reject);
        }
    }

    /** The rows go last, because their file is what marks the slice as done. */
    SliceReceipt commit(SliceDelivery.End end) throws IOException {
        ScreenSummary screened = screen.end(end.findings().inOrder());
        rejects.commit();
        rows.commit(JSON.writeValueAsString(
                JSON.<ObjectNode>valueToTree(end.findings()).putPOJO(SCREENED, screened)));
        return new SliceReceipt(end.findings(), screened);
    }

    @Override
    public void close() throws IOException {
        IOUtils.close(rows, rejects);
    }
}
