package io.tickyard.candles;

import io.tickyard.market.Session;
import io.tickyard.market.Width;
import io.tickyard.storage.formats.Batches;
import io.tickyard.storage.series.Grid;
import io.tickyard.storage.series.SeriesKind;
import io.tickyard.uploads.market.BarCheck;
import java.io.IOException;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Objects;

/**
 * An input's bars, which have been held against the candles that are to be made of them.
 *
 * @param kind what they are, with the width that they show
 */
record InputBars(BarCheck check, SeriesKind kind) {
    /**
     * Fails if a candle would be wrong.
     *
     * @param keys as {@link BarTimes} takes them
     */
    static InputBars of(List<Batches.Source> keys, InputColumns columns, CandlePlan plan, CandleRequest request)
            throws IOException, InterruptedException {
        Recipe recipe = plan.recipe();
        Width wanted = Objects.requireNonNull(recipe.width());
        TimeWindow.Filter window = new TimeWindow.Filter(recipe.window(), plan.zone(), plan.session());
        BarCheck check = BarCheck.of(
                columns.found(),
                keys,
                new BarCheck.BarScope(
                        recipe.symbols().compile(),
                        time -> window.objection(plan.stampedAtEnd() ? time - 1 : time) == null,
                        request.zone() == null && plan.zone().equals(ZoneOffset.UTC),
                        recipe.asked(request).intraday() || !recipe.window().takesWholeDays()
                                ? null
                                : new Grid(plan.session(), Width.DAY)));
        SeriesKind kind = columns.kind().withWidth(check.width().orElse(null));
        if (kind.width() != null && !kind.width().isIntraday()) {
            Session unused = kind.sessionFor(recipe.session().in(plan.zone()), wanted);
        }
        check.times().requireJoinable("width", wanted, plan.session(), kind.width(), plan.stampedAtEnd());
        return new InputBars(check, kind);
    }
}
