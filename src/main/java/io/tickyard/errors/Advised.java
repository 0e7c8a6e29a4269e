package io.tickyard.errors;

import java.util.Map;

/** A refusal that comes with a request that would probably work. */
public final class Advised extends TickyardException {
    private static final long serialVersionUID = 1;

    @SuppressWarnings("serial") // Maps, lists and texts.
    private final Map<String, Object> suggestion;

    private final String diagnosis;

    public Advised(ErrorCode code, String diagnosis, String advice, Map<String, Object> suggestion) {
        super(code, diagnosis + " " + advice);
        this.diagnosis = diagnosis;
        this.suggestion = suggestion;
    }

    public Map<String, Object> suggestion() {
        return suggestion;
    }

    /** The message without the advice. */
    public String diagnosis() {
        return diagnosis;
    }
}
