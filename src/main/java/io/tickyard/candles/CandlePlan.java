package io.tickyard.candles;

import io.tickyard.market.Session;
import java.io.Serializable;
import java.time.ZoneId;
import org.jspecify.annotations.Nullable;

/**
 * A recipe, as it applies to one input.
 *
 * @param zone that of the recipe's dates and times
 * @param session by which candles are counted off
 * @param onlySymbol that of an input without symbols
 * @param appliesRules whether trades have Alpaca's conditions, and are held to them
 * @param stampedAtEnd whether a bar's time is its end
 */
record CandlePlan(
        Recipe recipe,
        ZoneId zone,
        Session session,
        @Nullable String onlySymbol,
        boolean bars,
        boolean appliesRules,
        boolean stampedAtEnd)
        implements Serializable {
    /** Those give no price to trades outside the regular hours, so a session's day is built from its minutes. */
    boolean hasDailyRules() {
        return session.isAll() && recipe.width() != null && !recipe.width().isIntraday();
    }
}
