package io.tickyard.alpaca;

import io.github.resilience4j.circuitbreaker.CircuitBreaker;
import io.tickyard.alpaca.pages.Page;
import io.tickyard.alpaca.rate.RateBudget;
import io.tickyard.alpaca.rate.RateHeaders;
import io.tickyard.errors.ErrorCode;
import io.tickyard.errors.TickyardException;
import java.net.URI;
import java.time.Duration;
import java.util.Locale;
import java.util.concurrent.CancellationException;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.apache.commons.lang3.StringUtils;

/**
 * Gets one page, however many requests that takes. A failure of its own uses up a retry. A 429, or a failure while
 * the circuit breaker has found Alpaca down, does not: those are waited out, up to the outage timeout.
 */
final class PageFetch {
    private static final long BREAKER_POLL_MILLIS = 100;
    private static final Duration LEAST_WAIT_FOR_RATE_LIMIT = Duration.ofMinutes(5);
    private static final int LONGEST_MESSAGE = 300;
    private static final String WHICH_TRADING_HOST = " A key works on only one of the Trading API's hosts: set"
            + " trading-endpoint to " + AlpacaSettings.PAPER + " for a paper key, or to " + AlpacaSettings.LIVE + ".";

    private final AlpacaClient client;
    private final RateBudget.ReaderShare share;
    private final int rank;
    private final FetchStats stats;
    private final URI uri;
    private final boolean mayBeTooLong;
    private int requests;
    private long waitingSince;
    private boolean waiting;

    /** A URL that may be too long gets one try, since a proxy can refuse it in any way. */
    PageFetch(
            AlpacaClient client,
            RateBudget.ReaderShare share,
            int rank,
            FetchStats stats,
            URI uri,
            boolean mayBeTooLong) {
        this.mayBeTooLong = mayBeTooLong;
        this.client = client;
        this.share = share;
        this.rank = rank;
        this.stats = stats;
        this.uri = uri;
    }

    /** Decoding is part of each try, so a page that turns out malformed is asked for again. */
    Page run(Function<Reply, Page> decode) {
        try {
            return client.retry().executeSupplier(() -> {
                Reply reply = successfulReply();
                Page page = decode.apply(reply);
                stats.countPage(reply.body().length);
                return page;
            });
        } catch (PassingFailure e) {
            throw new TickyardException(e.code(), e.reason() + "; gave up after " + requests + " tries.");
        }
    }

    private Reply successfulReply() {
        try {
            while (true) {
                try {
                    Reply reply = guardedRequest();
                    if (reply.status() != 429) {
                        return checked(reply);
                    }
                    waitOut("Alpaca answers 429: the account's rate limit is used up", LEAST_WAIT_FOR_RATE_LIMIT);
                } catch (PassingFailure e) {
                    if (mayBeTooLong) {
                        throw new SymbolsRefused(e.reason());
                    } else if (!isOutage()) {
                        throw e;
                    }
                    waitOut(e.reason(), Duration.ZERO);
                }
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new CancellationException("The read was stopped");
        }
    }

    private boolean isOutage() {
        CircuitBreaker.State state = client.breaker().getState();
        return state == CircuitBreaker.State.OPEN || state == CircuitBreaker.State.HALF_OPEN;
    }

    private Reply guardedRequest() throws InterruptedException {
        CircuitBreaker breaker = client.breaker();
        if (!breaker.tryAcquirePermission()) {
            Thread.sleep(BREAKER_POLL_MILLIS);
            throw new PassingFailure(
                    ErrorCode.ALPACA_UNAVAILABLE, client.lastTrouble().toString());
        }
        try {
            Reply reply = budgetedRequest();
            if (reply.status() >= 500 || reply.status() == 408) {
                throw PassingFailure.unavailable(describe(reply));
            }
            breaker.onSuccess(0, TimeUnit.SECONDS);
            return reply;
        } catch (PassingFailure e) {
            client.lastTrouble().set(e.reason());
            breaker.onError(0, TimeUnit.SECONDS, e);
            throw e;
        } catch (InterruptedException | RuntimeException e) {
            breaker.releasePermission();
            throw e;
        }
    }

    Reply budgetedRequest() throws InterruptedException {
        RateBudget.RequestTurn turn = client.budget().take(share, rank);
        int status = 0;
        RateHeaders rate = RateHeaders.NONE;
        try {
            stats.countRequest(requests++ > 0);
            Reply reply = client.transport().get(uri);
            status = reply.status();
            rate = reply.rate();
            return reply;
        } finally {
            client.budget().finish(turn, status, rate);
        }
    }

    private void waitOut(String reason, Duration atLeast) {
        if (!waiting) {
            waiting = true;
            waitingSince = System.nanoTime();
        }
        long patience = Math.max(client.settings().outageTimeout().toNanos(), atLeast.toNanos());
        if (System.nanoTime() - waitingSince > patience) {
            throw new TickyardException(
                    ErrorCode.ALPACA_UNAVAILABLE,
                    reason + "; gave up after " + TimeUnit.NANOSECONDS.toSeconds(patience) + " s.");
        }
        stats.waitBecause(reason + ". The work is paused, and carries on by itself.");
    }

    private Reply checked(Reply reply) {
        int status = reply.status();
        if (status == 200) {
            return reply;
        }
        String message = message(reply);
        if (status == 414 || status == 431) {
            throw new SymbolsRefused("Alpaca refused the length of the URL (" + describe(reply) + ").");
        }
        if ((status == 400 || status == 422) && SymbolsRefused.isMeantBy(message)) {
            throw new SymbolsRefused(message);
        }
        if (mayBeTooLong && status != 401 && status != 403) {
            throw new SymbolsRefused(describe(reply));
        }
        throw refusal(reply);
    }

    private TickyardException refusal(Reply reply) {
        int status = reply.status();
        if (status == 401 || (status == 403 && blamesKeys(message(reply)))) {
            return new TickyardException(
                    ErrorCode.ALPACA_KEYS_REFUSED,
                    "Alpaca refused the keys (HTTP " + status + "). Check "
                            + client.settings().credentials().settings() + "."
                            + (client.isTrading() ? WHICH_TRADING_HOST : ""));
        }
        return switch (status) {
            case 400, 422 ->
                new TickyardException(
                        ErrorCode.ALPACA_BAD_REQUEST, "Alpaca refused the request (" + describe(reply) + ").");
            case 403 ->
                new TickyardException(
                        ErrorCode.ALPACA_FORBIDDEN,
                        "The Alpaca account may not read this data (" + describe(reply) + ").");
            default ->
                new TickyardException(
                        ErrorCode.ALPACA_BAD_REPLY,
                        "Alpaca gave an unexpected answer (" + describe(reply) + "). Check the "
                                + (client.isTrading() ? "trading-" : "")
                                + "endpoint setting; redirects are not followed.");
        };
    }

    private static boolean blamesKeys(String message) {
        return message.toLowerCase(Locale.ROOT).matches("(forbidden|unauthorized)?\\.?");
    }

    private String describe(Reply reply) {
        String message = message(reply);
        return "HTTP " + reply.status() + (message.isEmpty() ? "" : ": " + message);
    }

    /** A cut is marked, so that the start of one symbol is not taken for another. */
    private String message(Reply reply) {
        String message = client.settings().credentials().hideIn(reply.message()).replaceAll("\\p{Cntrl}", " ");
        return StringUtils.abbreviate(message, LONGEST_MESSAGE);
    }
}
