package io.tickyard.alpaca.live;

/** Why a connection ended, where another try may succeed. */
public final class Interruption extends Exception {
    private static final long serialVersionUID = 1;

    private final Kind kind;

    enum Kind {
        FAILURE,
        SILENCE,
        REQUEST_TOO_LARGE
    }

    Interruption(String reason) {
        this(reason, Kind.FAILURE);
    }

    Interruption(String reason, Kind kind) {
        super(reason, null, false, false);
        this.kind = kind;
    }

    Kind kind() {
        return kind;
    }

    public String reason() {
        return String.valueOf(getMessage());
    }

    /** Whether nothing failed but nothing came either, as is normal while the market is closed. */
    public boolean isSilence() {
        return kind == Kind.SILENCE;
    }
}
