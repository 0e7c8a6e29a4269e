package io.tickyard.simulator.replies;

/** A request that Alpaca would turn down, with the status and message it would give. */
public final class Refusal extends IllegalArgumentException {
    private static final long serialVersionUID = 1;

    private final int status;

    Refusal(int status, String message) {
        super(message);
        this.status = status;
    }

    public static Refusal invalid(String what, String value) {
        return new Refusal(400, "invalid " + what + ": " + value);
    }

    Answer reply() {
        return Answer.message(status, String.valueOf(getMessage()));
    }
}
