package io.tickyard.uploads.syntax;

import io.tickyard.errors.TickyardException;
import io.tickyard.storage.formats.CsvText;
import io.tickyard.uploads.values.DateForms;
import io.tickyard.uploads.values.Notation;
import io.tickyard.uploads.values.TimeReader;
import java.io.IOException;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Works out a CSV file's delimiter and header from its first records. */
final class CsvSniffer {
    static final int MOST_COLUMNS = 2000;

    /** Of two that fit equally well the earlier wins: commas also occur within numbers. */
    private static final List<Character> DELIMITERS = List.of('\t', ';', ',', '|');

    private static final int RECORDS_SEEN = 200;

    private final CsvFields fields;
    private final List<Sample> samples = new ArrayList<>();
    private final int usualWidth;

    private record Sample(RawRecord record, List<String> cells) {
        long filled() {
            return cells.stream().filter(cell -> !cell.isEmpty()).count();
        }

        /** The number of cells up to the last with something in it. */
        int reach() {
            int reach = cells.size();
            while (reach > 0 && cells.get(reach - 1).isEmpty()) {
                reach--;
            }
            return reach;
        }

        /** Exactly so many cells. */
        List<String> cut(int width) {
            return IntStream.range(0, width)
                    .mapToObj(i -> i < cells.size() ? cells.get(i) : "")
                    .toList();
        }

        boolean holdsData() {
            return cells.stream()
                    .anyMatch(cell -> Notation.POINT.plain(cell) != null
                            || Notation.COMMA.plain(cell) != null
                            || TimeReader.looksLikeDate(cell)
                            || DateForms.isClock(cell));
        }
    }

    private CsvSniffer(String start, char delimiter) throws IOException {
        this.fields = new CsvFields(delimiter);
        Lines lines = new Lines(new StringReader(start));
        RawRecord record;
        while (samples.size() < RECORDS_SEEN && (record = fields.nextRecord(lines)) != null) {
            if (!fields.isEmptyRow(record.text())
                    && Csv.hintedDelimiter(record.text()).isEmpty()) {
                samples.add(new Sample(record, fields.labels(record.text())));
            }
        }
        // Notes above a short table can outnumber its rows, so the later a record stands, the more it weighs.
        Map<Integer, Long> weights = new TreeMap<>();
        for (int i = 0; i < samples.size(); i++) {
            weights.merge(samples.get(i).cells.size(), i + 1L + (samples.get(i).holdsData() ? i : 0), Long::sum);
        }
        this.usualWidth = weights.entrySet().stream()
                .max(Map.Entry.comparingByValue())
                .map(Map.Entry::getKey)
                .orElse(1);
    }

    static Csv sniff(String start, Sniffer.GivenLayout given) throws IOException {
        Integer headerLine = given.headerLine();
        List<Character> delimiters = Optional.ofNullable(given.delimiter())
                .or(() -> start.lines().findFirst().flatMap(Csv::hintedDelimiter))
                .map(List::of)
                .orElse(DELIMITERS);
        CsvSniffer best = new CsvSniffer(start, delimiters.size() == 1 ? delimiters.get(0) : ',');
        long bestFit = 0;
        for (char delimiter : delimiters) {
            CsvSniffer candidate = new CsvSniffer(start, delimiter);
            long fit = candidate.fit();
            if (fit > bestFit) {
                best = candidate;
                bestFit = fit;
            }
        }
        if (best.samples.isEmpty()) {
            throw TickyardException.unreadable("The file is empty.");
        }
        return best.layout(headerLine == null ? best.header().orElse(null) : best.at(headerLine), given.headerRows());
    }

    private long recordsOfWidth(int width) {
        return samples.stream().filter(sample -> sample.cells.size() == width).count();
    }

    /** A delimiter that gives a header beats any that does not; then the more even rows win. */
    private long fit() {
        if (usualWidth == 1) {
            return 0;
        }
        boolean headed = header().filter(header -> header.filled() > 1).isPresent();
        return recordsOfWidth(usualWidth) + (headed ? RECORDS_SEEN : 0);
    }

    /**
     * The fullest record of labels alone, unless data as full stands above it. Titles, notes and rows of group names
     * have fewer cells than the header. A title with delimiters in it may have more, but then no row is as wide.
     */
    private Optional<Sample> header() {
        return fullestLabels(usualWidth).or(() -> fullestLabels(Integer.MAX_VALUE));
    }

    private Optional<Sample> fullestLabels(int widest) {
        Sample best = null;
        long fullest = 0;
        for (Sample sample : samples) {
            if (sample.reach() <= widest) {
                if (!sample.holdsData()
                        && (sample.filled() > fullest ? !isRowUnder(best, sample) : isUnderTitle(best, sample))) {
                    best = sample;
                }
                fullest = Math.max(fullest, sample.filled());
            }
        }
        return best != null && 2 * best.filled() > fullest ? Optional.of(best) : Optional.empty();
    }

    /** A header may leave its first name out, as pandas does for its index. Its rows are then fuller than it is. */
    private static boolean isRowUnder(@Nullable Sample header, Sample next) {
        return header != null
                && header.cells.get(0).isEmpty()
                && header.filled() > 1
                && header.filled() == next.filled() - 1;
    }

    /** A sentence can have as many commas as the header. It has a space after each, and the record below has none. */
    private boolean isUnderTitle(@Nullable Sample title, Sample next) {
        String spaced = fields.delimiter() + " ";
        return title != null
                && samples.indexOf(next) == samples.indexOf(title) + 1
                && next.filled() == title.filled()
                && title.record.text().contains(spaced)
                && !next.record.text().contains(spaced)
                && samples.stream().skip(samples.indexOf(next)).limit(2).anyMatch(Sample::holdsData);
    }

    private @Nullable Sample at(int line) {
        return line == 0
                ? null
                : samples.stream()
                        .filter(sample -> sample.record.line() == line)
                        .findFirst()
                        .orElseThrow(() -> TickyardException.invalid(
                                "dialect.headerLine",
                                line,
                                "that line is blank, or not among the file's first " + RECORDS_SEEN + " records"));
    }

    /** The header, and the rows under it that belong to it. */
    private List<Sample> headerRows(Sample header, @Nullable Integer given) {
        List<Sample> rest = samples.subList(samples.indexOf(header), samples.size());
        int count = given != null
                ? given
                : 1
                        + HeaderRows.countUnder(rest.stream()
                                .skip(1)
                                .map(sample -> sample.cut(header.cells.size()))
                                .toList());
        return rest.subList(0, Math.min(count, rest.size()));
    }

    private Csv layout(@Nullable Sample header, @Nullable Integer headerRows) {
        List<Sample> head = header == null ? List.of() : headerRows(header, headerRows);
        HeaderRows rows = new HeaderRows(
                header == null
                        ? List.of(Collections.nCopies(usualWidth, ""))
                        : head.stream().map(row -> row.cut(header.cells.size())).toList());
        List<String> labels = rows.labels();
        // Columns at the end with neither a name nor a value are what a trailing delimiter leaves.
        int width = samples.stream()
                .filter(sample -> sample.cells.size() == labels.size())
                .filter(sample -> header == null || sample.record.line() >= header.record.line())
                .mapToInt(Sample::reach)
                .max()
                .orElse(1);
        if (width > MOST_COLUMNS) {
            throw TickyardException.unreadable(
                    "The file has " + width + " columns, over the limit of " + MOST_COLUMNS + ".");
        }
        if (header != null && header.record.flaw() != null) {
            throw TickyardException.unreadable(
                    "The header, on line " + header.record.line() + ", " + header.record.flaw() + ".");
        }
        List<String> names = new ArrayList<>();
        for (int i = 0; i < width; i++) {
            String label = i == 0 ? labels.get(0).replaceFirst("^#\\s*(?=\\S)", "") : labels.get(i);
            names.add(label.isEmpty() ? "_c" + i : CsvText.withoutApostrophe(label));
        }
        return new Csv(
                fields,
                names,
                head.stream().map(Sample::record).toList(),
                rows.symbol().orElse(null));
    }
}
