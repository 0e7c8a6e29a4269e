package io.tickyard.audit.check;

/** What has come of trying one assumption. */
record TrialVerdict(TrialOutcome outcome, String detail) {
    enum TrialOutcome {
        HOLDS,
        BROKEN,
        NOT_TRIED
    }

    static TrialVerdict holds(String detail) {
        return new TrialVerdict(TrialOutcome.HOLDS, detail);
    }

    static TrialVerdict broken(String detail) {
        return new TrialVerdict(TrialOutcome.BROKEN, detail);
    }

    static TrialVerdict of(boolean holds, String detail) {
        return holds ? holds(detail) : broken(detail);
    }

    /** What two parts of one trial come to. */
    TrialVerdict and(TrialVerdict other) {
        return of(outcome == TrialOutcome.HOLDS && other.outcome == TrialOutcome.HOLDS, detail + "; " + other.detail);
    }

    /** Ends a trial that cannot go on. */
    static final class NotTried extends RuntimeException {
        private static final long serialVersionUID = 1;

        NotTried(String why) {
            super(why);
        }
    }
}
