package io.tickyard.simulator.data;

/** Random numbers addressed by index, so that any row can be generated without those before it. */
public record Noise(long key) {
    public Noise at(long index) {
        return new Noise(bits(index));
    }

    public Noise at(String name) {
        return at(name.hashCode());
    }

    /** Returns a number from 0 inclusive to 1 exclusive. */
    double unit(long index) {
        return (bits(index) >>> 11) * 0x1.0p-53;
    }

    public int below(long index, int bound) {
        return (int) (unit(index) * bound);
    }

    public boolean oneIn(long index, int odds) {
        return below(index, odds) == 0;
    }

    char pick(long index, String choices) {
        return choices.charAt(below(index, choices.length()));
    }

    /** Returns a number from -1 to 1 that is continuous in {@code position} and turns at each integer. */
    double wave(double position) {
        long left = (long) Math.floor(position);
        double share = position - left;
        return 2 * (unit(left) * (1 - share) + unit(left + 1) * share) - 1;
    }

    /** Returns the SplitMix64 output at this index. */
    long bits(long index) {
        long bits = key + (index + 1) * 0x9E3779B97F4A7C15L;
        bits = (bits ^ (bits >>> 30)) * 0xBF58476D1CE4E5B9L;
        bits = (bits ^ (bits >>> 27)) * 0x94D049BB133111EBL;
        return bits ^ (bits >>> 31);
    }
}
