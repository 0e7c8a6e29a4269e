package io.tickyard.uploads.syntax;

import io.tickyard.storage.columns.ByteWords;

/**
 * Finds the cells of a plain record without copying them: one of printable ASCII, with no quotes or apostrophes, and just the right
 * number of fields. Any other is left to the {@link Splitter}. Not thread-safe.
 */
public final class PlainCells {
    private static final int NO_DELIMITER = -1;

    private final int delimiter;

    /** Where each cell's delimiter is, with one before the first and one after the last. */
    private final int[] edges;

    /** @param allowed false to find no record plain */
    public PlainCells(Splitter splitter, boolean allowed) {
        Csv csv = allowed && splitter instanceof Csv known && known.delimiter() < 0x80 ? known : null;
        this.delimiter = csv == null ? NO_DELIMITER : csv.delimiter();
        this.edges = new int[csv == null ? 0 : csv.names().size() + 1];
    }

    /** Whether the record is plain. If so, the cells are its own from now on. */
    public boolean split(RecordBytes record) {
        if (delimiter == NO_DELIMITER || record.isFlawed()) {
            return false;
        }
        byte[] bytes = record.bytes();
        int to = record.to();
        int count = 0;
        edges[count++] = record.from() - 1;
        for (int at = record.from(); at < to; at += Long.BYTES) {
            long word = ByteWords.get(bytes, at);
            long own = ByteWords.first(to - at);
            long delimiters = ByteWords.equal(word, delimiter) & own;
            long quotes = ByteWords.equal(word, '"') | ByteWords.equal(word, '\'');
            long odd = word | (ByteWords.below(word, ' ') & ~delimiters) | quotes;
            if ((odd & own) != 0 || count + Long.bitCount(delimiters) >= edges.length) {
                return false;
            }
            for (; delimiters != 0; delimiters &= delimiters - 1) {
                edges[count++] = at + ByteWords.place(delimiters);
            }
        }
        edges[count++] = to;
        return count == edges.length;
    }

    public int from(int column) {
        return edges[column] + 1;
    }

    public int to(int column) {
        return edges[column + 1];
    }
}
