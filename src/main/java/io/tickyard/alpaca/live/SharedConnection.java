package io.tickyard.alpaca.live;

import io.github.resilience4j.core.IntervalFunction;
import io.tickyard.errors.ErrorCode;
import io.tickyard.errors.TickyardException;
import java.net.URI;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Keeps one feed connected for as long as it has members, on a thread of its own. */
final class SharedConnection {
    private static final Logger LOG = LoggerFactory.getLogger(SharedConnection.class);
    private static final Duration LONGEST_BACKOFF = Duration.ofSeconds(20);
    private static final Duration STABLE_AFTER = Duration.ofSeconds(10);
    private static final Duration CHECK_INTERVAL = Duration.ofMillis(50);

    /** A closed market is silent too, so each connection that brings nothing gets twice as long, up to this factor. */
    private static final int MOST_PATIENCE = 8;

    private final LiveSettings settings;
    private final Feed feed;
    private final Thread thread;
    private final List<Member> members = new CopyOnWriteArrayList<>();
    private final Semaphore joined = new Semaphore(0);

    /** The members that the present connection serves. Only the thread touches this and the fields below. */
    private final List<Member> served = new ArrayList<>();

    private long lastData;
    private int patience = 1;

    /** Not a record: two members that want the same are still two. */
    private static final class Member {
        private final LiveSubscription subscription;
        private final LiveListener listener;

        Member(LiveSubscription subscription, LiveListener listener) {
            this.subscription = subscription;
            this.listener = listener;
        }
    }

    private SharedConnection(LiveSettings settings, Feed feed) {
        this.settings = settings;
        this.feed = feed;
        this.thread = new Thread(this::run, "alpaca-live-" + feed.name());
        thread.setDaemon(true);
    }

    static SharedConnection start(LiveSettings settings, Feed feed) {
        SharedConnection connection = new SharedConnection(settings, feed);
        connection.thread.start();
        return connection;
    }

    LiveClient.Handle add(LiveSubscription subscription, LiveListener listener) {
        Member member = new Member(subscription, listener);
        members.add(member);
        joined.release();
        return () -> members.remove(member);
    }

    void close() {
        thread.interrupt();
        try {
            thread.join(2000);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private void run() {
        IntervalFunction backoff =
                IntervalFunction.ofExponentialRandomBackoff(settings.firstBackoff(), 2, 0.5, LONGEST_BACKOFF);
        int failures = 0;
        try {
            while (true) {
                while (members.isEmpty()) {
                    failures = 0;
                    joined.acquire();
                }
                long began = System.nanoTime();
                Optional<Interruption> why = connect();
                if (why.isPresent()) {
                    members.forEach(member -> member.listener.interrupted(why.get()));
                    boolean wasStable = !served.isEmpty() && System.nanoTime() - began > STABLE_AFTER.toNanos();
                    failures = wasStable ? 1 : failures + 1;
                    // A member that joins cuts the wait short: it may be the first, after the others gave up.
                    joined.drainPermits();
                    if (joined.tryAcquire(backoff.apply(Math.min(failures, 20)), TimeUnit.MILLISECONDS)) {
                        failures = 0;
                    }
                }
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    /** Serves the members until none is left, or the connection is interrupted. */
    private Optional<Interruption> connect() throws InterruptedException {
        served.clear();
        try (Socket socket = new Socket(URI.create(settings.endpoint() + feed.path()), settings.compression())) {
            SocketProtocol alpaca = new SocketProtocol(socket, feed, settings.credentials(), this::deliver);
            alpaca.authenticate();
            while (!members.isEmpty()) {
                release(alpaca);
                admit(alpaca);
                alpaca.listen(CHECK_INTERVAL);
                requireLife(alpaca);
            }
        } catch (Interruption e) {
            return Optional.of(e);
        } catch (TickyardException e) {
            members.forEach(member -> dismiss(member, e));
        } catch (RuntimeException e) {
            LOG.error("The connection to the feed {} failed", feed.name(), e);
            return Optional.of(new Interruption("the client failed unexpectedly; the service's log has the cause"));
        }
        return Optional.empty();
    }

    /** Each member subscribes on its own, so that a refusal falls on the one that caused it. */
    private void admit(SocketProtocol alpaca) throws Interruption, InterruptedException {
        for (Member member : members) {
            if (!served.contains(member)) {
                try {
                    alpaca.subscribe(member.subscription.interests());
                    served.add(member);
                    lastData = System.nanoTime();
                    member.listener.subscribed();
                } catch (TickyardException e) {
                    dismiss(member, e);
                    alpaca.keepOnly(wanted());
                } catch (Interruption e) {
                    if (e.kind() == Interruption.InterruptionCause.REQUEST_TOO_LARGE) {
                        dismiss(
                                member,
                                new TickyardException(
                                        ErrorCode.LIMIT_EXCEEDED,
                                        "Alpaca found the subscription too large: " + e.reason()
                                                + ". Ask for fewer symbols, or for *."));
                    }
                    throw e;
                }
            }
        }
    }

    /** Gives up what only members that have left wanted, since it counts against the plan's limit. */
    private void release(SocketProtocol alpaca) throws Interruption, InterruptedException {
        if (served.retainAll(members)) {
            alpaca.keepOnly(wanted());
        }
    }

    private ChannelSymbols wanted() {
        return served.stream()
                .map(member -> member.subscription.interests())
                .reduce(ChannelSymbols.NONE, ChannelSymbols::plus);
    }

    private void requireLife(SocketProtocol alpaca) throws Interruption, InterruptedException {
        Duration allowed = settings.silence().multipliedBy(patience);
        if (served.isEmpty() || System.nanoTime() - lastData <= allowed.toNanos()) {
            return;
        } else if (served.stream().allMatch(member -> member.subscription.isSparse())) {
            alpaca.probe();
            lastData = System.nanoTime();
            return;
        }
        patience = Math.min(MOST_PATIENCE, 2 * patience);
        throw new Interruption(
                "no data came for " + allowed.toSeconds() + " s", Interruption.InterruptionCause.SILENCE);
    }

    private void deliver(List<LiveMessage> messages) {
        lastData = System.nanoTime();
        patience = 1;
        for (Member member : served) {
            List<LiveMessage> wanted =
                    messages.stream().filter(member.subscription::wants).toList();
            if (!wanted.isEmpty() && members.contains(member)) {
                member.listener.received(wanted);
            }
        }
    }

    private void dismiss(Member member, TickyardException why) {
        if (members.remove(member)) {
            member.listener.failed(why);
        }
    }
}
