package io.tickyard.alpaca.live;

/** Why a connection ended, where another try may succeed. */
public final class Interruption extends Exception {
    private static final long serialVersionUID = 1;

    private final boolean silence;

    Interruption(String reason) {
        this(reason, false);
    }

    Interruption(String reason, boolean silence) {
        super(reason, null, false, false);
        this.silence = silence;
    }

    public String reason() {
        return String.valueOf(getMessage());
    }

    /** Whether nothing failed but nothing came either, as is normal while the market is closed. */
    public boolean isSilence() {
        return silence;
    }
}
