package io.tickyard.platform;

import io.tickyard.errors.TickyardException;
import org.springframework.boot.diagnostics.AbstractFailureAnalyzer;
import org.springframework.boot.diagnostics.FailureAnalysis;

/** Reports a refusal to start as its message alone, without a stack trace. */
final class StartupFailure extends AbstractFailureAnalyzer<TickyardException> {
    @Override
    protected FailureAnalysis analyze(Throwable failure, TickyardException cause) {
        return new FailureAnalysis(cause.reason(), null, cause);
    }
}
