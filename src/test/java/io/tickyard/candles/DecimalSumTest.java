package io.tickyard.candles;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class DecimalSumTest {
    @Property(seed = "18", tries = 300)
    void equalsTheSumOfTheNumbersAsTheyWereWritten(@ForAll long seed) {
        Random random = new Random(seed);
        int bits = 1 + random.nextInt(49);
        int decimals = 1 + random.nextInt(20);
        DecimalDigits price = new DecimalDigits();
        DecimalDigits size = new DecimalDigits();
        DecimalSum volume = new DecimalSum();
        DecimalSum turnover = new DecimalSum();
        BigDecimal exactVolume = BigDecimal.ZERO;
        BigDecimal exactTurnover = BigDecimal.ZERO;
        for (int trades = 1 + random.nextInt(60); trades > 0; trades--) {
            BigDecimal written =
                    BigDecimal.valueOf(random.nextLong(-(1L << bits), 1L << bits), random.nextInt(decimals));
            BigDecimal amount = BigDecimal.valueOf(1 + random.nextLong(1L << bits), random.nextInt(decimals));
            price.read(written.doubleValue());
            size.read(amount.doubleValue());
            volume.add(size);
            turnover.addProduct(price, size);
            exactVolume = exactVolume.add(amount);
            exactTurnover = exactTurnover.add(written.multiply(amount));
        }

        assertThat(turnover.exactly()).isEqualByComparingTo(exactTurnover);
        assertThat(volume.toDouble()).isEqualTo(exactVolume.doubleValue());
        assertThat(turnover.over(volume))
                .isEqualTo(exactTurnover
                        .divide(exactVolume, MathContext.DECIMAL128)
                        .doubleValue());
        assertThat(volume.reaches(exactVolume, exactVolume.doubleValue())).isTrue();
        BigDecimal more = exactVolume.add(BigDecimal.ONE.movePointLeft(25));
        assertThat(volume.reaches(more, more.doubleValue())).isFalse();
    }
}
