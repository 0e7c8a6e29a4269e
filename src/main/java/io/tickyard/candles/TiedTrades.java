package io.tickyard.candles;

import com.google.common.collect.HashMultimap;
import com.google.common.collect.SetMultimap;
import java.util.Arrays;
import java.util.Comparator;
import org.jspecify.annotations.Nullable;

/** The trades of one symbol and instant. They go by id if each has a number for one, and then as they came. */
final class TiedTrades {
    /** Stands for an id that is no number. */
    static final long NO_ID = Long.MIN_VALUE;

    private static final Comparator<@Nullable String> AS_NUMBERS =
            Comparator.nullsFirst(Comparator.comparingInt(String::length).thenComparing(Comparator.naturalOrder()));

    private final boolean backwards;
    private final Recipe recipe;
    private final TradeCounts counts;
    private double[] prices = new double[16];
    private double[] sizes = new double[16];
    private int[] effects = new int[16];
    private long[] ids = new long[16];
    private long[] rests = new long[16];
    private @Nullable String[] longIds = new String[16];
    private int count;

    interface TradeSink {
        void accept(double price, double size, int effect);
    }

    private record TradeKey(long id, @Nullable String longId, double price, double size, int effect) {}

    /** @param backwards whether they come newest first */
    TiedTrades(boolean backwards, Recipe recipe, TradeCounts counts) {
        this.recipe = recipe;
        this.counts = counts;
        this.backwards = backwards;
    }

    /** @param longId the id if it is no number, or too long for {@code id}, which is then the largest */
    void add(double price, double size, int effect, long id, @Nullable String longId, long rest) {
        if (count == prices.length) {
            prices = Arrays.copyOf(prices, 2 * count);
            sizes = Arrays.copyOf(sizes, 2 * count);
            effects = Arrays.copyOf(effects, 2 * count);
            ids = Arrays.copyOf(ids, 2 * count);
            rests = Arrays.copyOf(rests, 2 * count);
            longIds = Arrays.copyOf(longIds, 2 * count);
        }
        prices[count] = price;
        sizes[count] = size;
        effects[count] = effect;
        ids[count] = id;
        rests[count] = rest;
        longIds[count++] = longId;
    }

    boolean isEmpty() {
        return count == 0;
    }

    /** Hands them on in order, and forgets them. */
    void drain(TradeSink sink) {
        boolean numbered = true;
        boolean inOrder = true;
        boolean identified = false;
        for (int i = 0; i < count; i++) {
            numbered &= ids[i] != NO_ID;
            identified |= hasId(i);
            inOrder &= i == 0 || compare(place(i - 1), place(i)) < 0;
        }
        Integer[] sorted = numbered && !inOrder ? byId() : null;
        SetMultimap<TradeKey, Long> seen = identified && !inOrder ? HashMultimap.create() : null;
        for (int i = 0; i < count; i++) {
            int trade = sorted == null ? place(i) : sorted[i];
            if (seen == null || !hasId(trade) || !isDropped(trade, seen)) {
                sink.accept(prices[trade], sizes[trade], effects[trade]);
            }
        }
        count = 0;
    }

    /** @param seen the other columns of each trade so far */
    private boolean isDropped(int trade, SetMultimap<TradeKey, Long> seen) {
        TradeKey key = new TradeKey(ids[trade], longIds[trade], prices[trade], sizes[trade], effects[trade]);
        boolean repeat = seen.containsKey(key);
        boolean inEveryColumn = !seen.put(key, rests[trade]);
        boolean dropped = recipe.leavesOutFaults()
                ? inEveryColumn
                : repeat && recipe.leaveOut().contains(Recipe.REPEATS);
        if (repeat) {
            counts.seeRepeat(dropped);
        }
        return dropped;
    }

    /** Without one, like trades may well be two. Some venues give every trade the id 0. */
    private boolean hasId(int trade) {
        return longIds[trade] != null || (ids[trade] != NO_ID && ids[trade] != 0);
    }

    private Integer[] byId() {
        Integer[] order = new Integer[count];
        Arrays.setAll(order, this::place);
        Arrays.sort(order, this::compare);
        return order;
    }

    private int place(int i) {
        return backwards ? count - 1 - i : i;
    }

    private int compare(int one, int other) {
        return ids[one] != ids[other]
                ? Long.compare(ids[one], ids[other])
                : AS_NUMBERS.compare(longIds[one], longIds[other]);
    }
}
