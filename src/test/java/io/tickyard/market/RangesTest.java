package io.tickyard.market;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;

/** Sets of ranges, against sets of single instants. */
class RangesTest {
    private static final int INSTANTS = 80;

    @Provide
    Arbitrary<List<TimeRange>> ranges() {
        return Combinators.combine(
                        Arbitraries.longs().between(0, 60), Arbitraries.longs().between(0, 12))
                .as((start, length) -> new TimeRange(start, start + length))
                .list()
                .ofMaxSize(6);
    }

    @Property(seed = "1", tries = 500)
    void plusAndMinusActOnEveryInstant(@ForAll("ranges") List<TimeRange> one, @ForAll("ranges") List<TimeRange> other) {
        Ranges sum = new Ranges(one).plus(new Ranges(other));
        Ranges difference = new Ranges(one).minus(new Ranges(other));
        for (long instant = -1; instant < INSTANTS; instant++) {
            assertThat(sum.contains(instant)).isEqualTo(has(one, instant) || has(other, instant));
            assertThat(difference.contains(instant)).isEqualTo(has(one, instant) && !has(other, instant));
        }
        for (int i = 1; i < sum.list().size(); i++) {
            assertThat(sum.list().get(i).start())
                    .isGreaterThan(sum.list().get(i - 1).end() + 1);
        }
    }

    @Test
    void theEndsOfTimeDoNotOverflow() {
        Ranges always = Ranges.from(Long.MIN_VALUE);
        Ranges some = Ranges.of(new TimeRange(5, 9));

        assertThat(always.plus(always).plus(some)).isEqualTo(always);
        assertThat(always.minus(some).plus(some)).isEqualTo(always);
        assertThat(some.minus(always)).isEqualTo(Ranges.NONE);
    }

    private static boolean has(List<TimeRange> ranges, long instant) {
        return ranges.stream().anyMatch(range -> range.contains(instant));
    }
}
