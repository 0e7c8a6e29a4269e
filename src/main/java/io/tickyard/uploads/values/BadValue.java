package io.tickyard.uploads.values;

/** Why one value cannot be read. The message continues a sentence that starts with the value. */
public final class BadValue extends Exception {
    private static final long serialVersionUID = 1;

    private final boolean ambiguous;

    public BadValue(String cause) {
        this(cause, false);
    }

    private BadValue(String cause, boolean ambiguous) {
        super(cause, null, false, false);
        this.ambiguous = ambiguous;
    }

    /** A value with two readings. Its neighbours are in the same doubt, so leaving out one record would not help. */
    static BadValue ambiguous(String cause) {
        return new BadValue(cause, true);
    }

    public boolean isAmbiguous() {
        return ambiguous;
    }
}
