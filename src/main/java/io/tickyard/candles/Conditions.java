package io.tickyard.candles;

import java.util.Set;
import org.apache.spark.unsafe.types.UTF8String;
import org.jspecify.annotations.Nullable;

/** Alpaca's rules for what a stock trade may change in a bar. The answer is a set of bits. */
public final class Conditions {
    public static final int OPEN = 1;
    public static final int CLOSE = 2;
    public static final int RANGE = 4;
    public static final int VOLUME = 8;
    public static final int EVERYTHING = OPEN | CLOSE | RANGE | VOLUME;
    public static final int NOTHING = 0;

    /** Set beside the others where these rules apply to a trade at all. */
    static final int BY_RULES = 16;

    private static final UTF8String TAPE_C = UTF8String.fromString("C");
    private static final Set<UTF8String> VOID =
            Set.of(UTF8String.fromString("canceled"), UTF8String.fromString("incorrect"));

    private Conditions() {}

    /** Whether a trade with this {@code update} never stood. */
    public static boolean isVoid(@Nullable UTF8String update) {
        return update != null && VOID.contains(update.toLowerCase());
    }

    /** Of several conditions, the strictest wins for each figure. One that Alpaca does not list restricts nothing. */
    public static int effect(@Nullable UTF8String conditions, UTF8String tape, boolean daily) {
        int effect = EVERYTHING;
        if (conditions != null) {
            for (int i = 0; i < conditions.numBytes(); i++) {
                if (isGap(conditions, i - 1) && isGap(conditions, i + 1)) {
                    effect &= effect((char) conditions.getByte(i), tape, daily);
                }
            }
        }
        return effect;
    }

    private static boolean isGap(UTF8String conditions, int at) {
        return at < 0 || at == conditions.numBytes() || conditions.getByte(at) == ',' || conditions.getByte(at) == ' ';
    }

    private static int effect(char condition, UTF8String tape, boolean daily) {
        return switch (condition) {
            case 'B' -> tape.equals(TAPE_C) ? EVERYTHING : VOLUME;
            case 'C', 'H', 'I', 'N', 'R', 'U', 'V', 'W', '7' -> VOLUME;
            case 'G', 'P', 'Z', '4' -> daily ? OPEN | RANGE | VOLUME : VOLUME;
            case 'T' -> daily ? VOLUME : EVERYTHING;
            case 'M', 'Q' -> NOTHING;
            case '9' -> daily ? OPEN | CLOSE | RANGE : NOTHING;
            default -> EVERYTHING;
        };
    }
}
