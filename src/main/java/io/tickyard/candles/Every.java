package io.tickyard.candles;

import com.fasterxml.jackson.annotation.JsonInclude;
import io.tickyard.errors.TickyardException;
import java.io.Serializable;
import java.math.BigDecimal;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** So many trades, shares or dollars make a candle. One of the three is set. */
@JsonInclude(JsonInclude.Include.NON_NULL)
record Every(
        @Nullable Long trades,
        @Nullable BigDecimal volume,
        @Nullable BigDecimal value) implements Serializable {
    private static final int MOST_DIGITS = 30;

    void check() {
        if (Stream.of(trades, volume, value).filter(Objects::nonNull).count() != 1) {
            throw TickyardException.invalid("every: give one of trades, volume and value, as in {\"trades\": 500}.");
        }
        BigDecimal amount = amount();
        if (amount.signum() <= 0 || amount.scale() > MOST_DIGITS || amount.precision() - amount.scale() > MOST_DIGITS) {
            throw TickyardException.invalid(
                    "every." + unit(), amount, "use a number above 0, of up to " + MOST_DIGITS + " digits");
        }
    }

    BigDecimal amount() {
        return trades != null ? BigDecimal.valueOf(trades) : Objects.requireNonNull(volume != null ? volume : value);
    }

    private String unit() {
        return trades != null ? "trades" : volume != null ? "volume" : "value";
    }

    /** Such as {@code 500 trades}. */
    @Override
    public String toString() {
        return amount().stripTrailingZeros().toPlainString() + " " + unit();
    }

    /** How far one candle has got. */
    static final class RunningCount {
        private final Every every;
        private final BigDecimal amount;
        private final double about;
        private final DecimalDigits one = new DecimalDigits();
        private final DecimalSum sum = new DecimalSum();

        RunningCount(Every every) {
            this.every = every;
            this.amount = every.amount();
            this.about = amount.doubleValue();
            one.read(1);
        }

        void add(DecimalDigits price, DecimalDigits size) {
            if (every.value != null) {
                sum.addProduct(price, size);
            } else {
                sum.add(every.volume != null ? size : one);
            }
        }

        boolean isReached() {
            return sum.reaches(amount, about);
        }

        void clear() {
            sum.clear();
        }
    }
}
