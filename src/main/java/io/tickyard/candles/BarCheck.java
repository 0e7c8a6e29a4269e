package io.tickyard.candles;

import io.tickyard.errors.TickyardException;
import io.tickyard.market.Session;
import io.tickyard.market.Width;
import io.tickyard.storage.formats.Batches;
import io.tickyard.storage.series.BarTimes;
import io.tickyard.storage.series.Grid;
import io.tickyard.storage.series.SeriesKind;
import io.tickyard.uploads.ReadOptions;
import io.tickyard.uploads.market.BarDoubts;
import io.tickyard.uploads.text.Unreadable;
import java.io.IOException;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;

/** Holds an input's bars against the candles that are to be made of them. */
record BarCheck(InputColumns columns, Candles.Plan plan, CandleRequest request) {
    /**
     * Fails if a candle would be wrong. Returns what the input is, with the width that its bars show.
     *
     * @param keys as {@link BarTimes} takes them
     */
    SeriesKind of(List<Batches.Source> keys) throws IOException, InterruptedException {
        SeriesKind said = columns.kind();
        BarDoubts bars = new BarDoubts(
                times(keys, plan.recipe().symbols().compile()),
                ReadOptions.of(request).dialect());
        Optional<String> clash = bars.clash();
        if (clash.isPresent()) {
            throw columns.found()
                    .refuseClash(
                            clash.get(), tried -> times(tried, symbol -> true).clashes() > 0);
        }
        Width own = said.width() != null ? said.width() : bars.width().orElse(null);
        SeriesKind kind = new SeriesKind(said.market(), said.feed(), own, said.session(), said.isAlpacas());
        if (said.width() == null) {
            refuseDoubts(bars, kind);
        }
        if (own != null && own.isIntraday()) {
            Width wanted = Objects.requireNonNull(plan.recipe().width());
            bars.times()
                    .firstAcross(new Grid(plan.session(), wanted), own, plan.stampedAtEnd())
                    .ifPresent(bar -> {
                        throw TickyardException.invalid(
                                "width",
                                wanted,
                                "the bars are of " + own + ", and the one " + bar
                                        + " would lie across two candles, or across the session's open or close. Use a session or a zone"
                                        + " that begins where a bar does, or shorter bars");
                    });
        }
        return kind;
    }

    private void refuseDoubts(BarDoubts bars, SeriesKind kind) {
        Width wanted = Objects.requireNonNull(plan.recipe().width());
        if (kind.width() != null && !wanted.isMultipleOf(kind.width())) {
            throw TickyardException.invalid(
                    "width",
                    wanted,
                    "the bars are of " + kind.width()
                            + ", and cannot be split; use a multiple of that. If they are shorter and have gaps, set dialect.barWidth");
        }
        if (kind.width() != null && !kind.width().isIntraday()) {
            Session unused = plan.recipe().check(kind, plan.zone());
        }
        bars.ends().filter(doubt -> plan.recipe().asked(request).intraday()).ifPresent(doubt -> {
            throw columns.found().refuseEnds(doubt);
        });
        bars.days()
                .filter(doubt ->
                        request.zone() == null && plan.zone().equals(ZoneOffset.UTC) && !columns.hasWallClockTimes())
                .ifPresent(doubt -> {
                    throw Unreadable.because(doubt);
                });
    }

    private BarTimes times(List<Batches.Source> keys, Predicate<String> symbols) throws IOException {
        Window.Filter window = new Window.Filter(plan.recipe().window(), plan.zone(), plan.session());
        return new BarTimes(keys, symbols, time -> window.objection(plan.stampedAtEnd() ? time - 1 : time) == null);
    }
}
