package io.tickyard.alpaca.live;

/** Why a connection ended, where another try may succeed. */
public final class Interruption extends Exception {
    private static final long serialVersionUID = 1;

    private final InterruptionCause kind;

    enum InterruptionCause {
        FAILURE,
        SILENCE,
        REQUEST_TOO_LARGE
    }

    Interruption(String reason) {
        this(reason, InterruptionCause.FAILURE);
    }

    Interruption(String reason, InterruptionCause kind) {
        super(reason, null, false, false);
        this.kind = kind;
    }

    InterruptionCause kind() {
        return kind;
    }

    public String reason() {
        return String.valueOf(getMessage());
    }

    /** Whether nothing failed but nothing came either, as is normal while the market is closed. */
    public boolean isSilence() {
        return kind == InterruptionCause.SILENCE;
    }
}
