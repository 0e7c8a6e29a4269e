package io.tickyard.uploads.market;

import io.tickyard.errors.TickyardException;
import io.tickyard.market.Width;
import io.tickyard.storage.series.BarTimes;
import io.tickyard.uploads.Dialect;
import java.util.Optional;

/** What the times of a file's bars give cause to doubt, each as a sentence. Candles refuse it, and an import warns. */
public record BarDoubts(BarTimes times, Dialect dialect) {
    /** That of the request, or else what the times show. */
    public Optional<Width> width() {
        Optional<Width> width = dialect.width().or(times::width);
        if (dialect.stampsEnds() && width.filter(known -> !known.isIntraday()).isPresent()) {
            throw TickyardException.invalid(
                    "dialect.stampedAt", "end", "it is for bars shorter than a day, and these are of " + width.get());
        }
        return width;
    }

    public Optional<String> clash() {
        return times.firstClash()
                .map(first -> "There are two bars " + first + ", with different figures"
                        + (times.clashes() > 1 ? ", and " + (times.clashes() - 1) + " more such pairs." : "."));
    }

    public Optional<String> ends() {
        return width().filter(
                        width -> dialect.stampedAt() == null && width.isIntraday() && times.seemStampedAtTheEnd(width))
                .map(width -> "The bars' sessions begin " + width
                        + " late and end on a round time, as 09:31 to 16:00 does, so their"
                        + " times seem to be their ends. Set dialect.stampedAt to end, or to start.");
    }

    /** For bars whose days would be UTC's. */
    public Optional<String> days() {
        return width().filter(width -> width.equals(Width.DAY) && times.seemToBeginOnTheEve())
                .map(width ->
                        "The daily bars lie late on Sundays to Thursdays in UTC, so their days seem to begin further east."
                                + " Set zone to the exchange's, such as Asia/Tokyo.");
    }
}
