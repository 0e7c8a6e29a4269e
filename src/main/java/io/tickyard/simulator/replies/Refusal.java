package io.tickyard.simulator;

/** A request that Alpaca would turn down, with the status and message it would give. */
final class Refusal extends IllegalArgumentException {
    private static final long serialVersionUID = 1;

    private final int status;

    Refusal(int status, String message) {
        super(message);
        this.status = status;
    }

    static Refusal invalid(String what, String value) {
        return new Refusal(400, "invalid " + what + ": " + value);
    }

    Reply reply() {
        return Reply.message(status, String.valueOf(getMessage()));
    }
}
