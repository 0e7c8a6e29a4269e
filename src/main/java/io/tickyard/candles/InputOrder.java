package io.tickyard.candles;

import java.io.Serializable;
import java.util.HashMap;

/** Tells whether an input runs newest first, by how often a symbol's next trade is earlier than its last, or later. */
final class InputOrder implements Serializable {
    private static final long serialVersionUID = 1;

    /** Some trades are reported late, and a file may be several days joined. */
    private static final int STEPS_BACK_FOR_ONE_FORWARD = 9;

    private final HashMap<String, Symbol> symbols = new HashMap<>();

    /** One symbol's steps. */
    static final class Symbol implements Serializable {
        private static final long serialVersionUID = 1;

        private boolean seen;
        private long first;
        private long last;
        private long forward;
        private long back;

        void see(long[] times, int from, int to) {
            if (!seen) {
                seen = true;
                first = times[from];
                last = first;
            }
            long before = last;
            int later = 0;
            int earlier = 0;
            for (int row = from; row < to; before = times[row++]) {
                later += times[row] > before ? 1 : 0;
                earlier += times[row] < before ? 1 : 0;
            }
            forward += later;
            back += earlier;
            last = before;
        }
    }

    Symbol of(String symbol) {
        return symbols.computeIfAbsent(symbol, first -> new Symbol());
    }

    /** Takes in what follows, so that it does not matter where the input was cut. */
    void add(InputOrder later) {
        later.symbols.forEach((name, steps) -> {
            Symbol own = of(name);
            own.see(new long[] {steps.first}, 0, 1);
            own.last = steps.last;
            own.forward += steps.forward;
            own.back += steps.back;
        });
    }

    boolean isNewestFirst() {
        long back = symbols.values().stream().mapToLong(symbol -> symbol.back).sum();
        long forward =
                symbols.values().stream().mapToLong(symbol -> symbol.forward).sum();
        return back > 0 && back >= STEPS_BACK_FOR_ONE_FORWARD * forward;
    }
}
