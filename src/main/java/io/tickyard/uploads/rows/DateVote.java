package io.tickyard.uploads.rows;

import io.tickyard.errors.TickyardException;
import io.tickyard.errors.WarningCode;
import io.tickyard.jobs.Outcome.Warning;
import io.tickyard.uploads.syntax.Cells;
import io.tickyard.uploads.syntax.RecordBytes;
import io.tickyard.uploads.syntax.Splitter;
import io.tickyard.uploads.values.DateOrder;
import io.tickyard.uploads.values.TimeStyle;
import io.tickyard.uploads.values.TimeVote;
import io.tickyard.uploads.values.WrittenTime;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Decides the order of day and month in each column, by all its values that can be only one, and the unit of its counts
 * since 1970. It takes a pass over the records, but only if the first ones leave a doubt.
 */
public record DateVote(Records records, List<Warning> warnings) {

    /**
     * The same records, with the style that each of these columns shows.
     *
     * @param columns those that may be read as dates or times
     * @param expected whether they will be, so that their numbers are times too
     */
    public static DateVote of(
            ReadContext context, Records records, Samples samples, IntStream columns, boolean expected)
            throws InterruptedException {
        // A value that a pattern misses must not be read in another order than those that it fits.
        int[] open = context.options().hasTimeFormats()
                ? new int[0]
                : columns.distinct()
                        .filter(column -> column != Field.ABSENT && TimeVote.isNeededFor(samples.of(column), expected))
                        .toArray();
        Splitter splitter = records.layout().splitter();
        List<TimeVote[]> parts =
                open.length == 0 ? List.of() : records.scan(context.spark(), part -> count(part, splitter, open));
        List<TimeStyle> styles = new ArrayList<>(records.layout().styles());
        List<Warning> warnings = new ArrayList<>();
        for (int i = 0; i < open.length; i++) {
            TimeVote all = new TimeVote();
            for (TimeVote[] part : parts) {
                all.add(part[i]);
            }
            TimeStyle shown = all.style(DateOrder.UNKNOWN);
            TimeStyle style = expected ? shown : new TimeStyle(shown.order(), null);
            styles.set(open[i], style);
            String value = samples.of(open[i]).get(0);
            WrittenTime read = context.options().times(style).recognize(value);
            if (read != null && !all.showsYearLast()) {
                warnings.add(new Warning(
                        WarningCode.YEAR_ASSUMED,
                        "In column "
                                + TickyardException.quote(
                                        records.layout().columns().get(open[i])) + ", "
                                + TickyardException.quote(value) + " was read as " + read.date()
                                + ". If the year comes first, set dateFormat or timestampFormat."));
            }
        }
        return new DateVote(records.with(List.copyOf(styles)), warnings);
    }

    private static TimeVote[] count(Iterator<RecordBytes> records, Splitter splitter, int[] columns) {
        TimeVote[] votes = Stream.generate(TimeVote::new).limit(columns.length).toArray(TimeVote[]::new);
        @Nullable String[] before = new String[columns.length];
        records.forEachRemaining(record -> {
            Cells cells = splitter.split(record.raw().text());
            for (int i = 0; i < columns.length && cells.flaw() == null; i++) {
                String value = cells.get(columns[i]);
                if (value != null && !value.equals(before[i])) {
                    votes[i].see(value.strip());
                }
                before[i] = value;
            }
        });
        return votes;
    }
}
