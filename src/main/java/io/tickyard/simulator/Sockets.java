package io.tickyard.simulator;

import io.tickyard.simulator.sockets.SocketFeed;
import io.tickyard.simulator.sockets.SocketSession;
import java.util.Collections;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;

/** Watches and disturbs the live stream's connections. */
public final class Sockets {
    private static final int USUAL_LARGEST_REQUEST = 32 << 10;

    private final Map<SocketFeed, SocketSession> authenticated = new ConcurrentHashMap<>();
    private final Queue<Integer> refusals = new ConcurrentLinkedQueue<>();
    private final AtomicInteger accepted = new AtomicInteger();
    private final AtomicInteger refused = new AtomicInteger();

    private volatile int largestRequest = USUAL_LARGEST_REQUEST;

    Sockets() {}

    /** Sets the size of a message above which the connection is closed with status 1009. */
    public void largestRequest(int bytes) {
        largestRequest = bytes;
    }

    public int largestRequest() {
        return largestRequest;
    }

    /** Returns how many of the open connections have agreed on compression. */
    public long compressed() {
        return authenticated.values().stream()
                .filter(SocketSession::isCompressed)
                .count();
    }

    /** Returns how many connections are authenticated now. */
    public int open() {
        return authenticated.size();
    }

    /** Returns how many connections have been authenticated since the last reset. */
    public int accepted() {
        return accepted.get();
    }

    /** Returns how many attempts to authenticate have got an error since the last reset. */
    public int refused() {
        return refused.get();
    }

    /** Returns what the open connections have subscribed to on a channel, such as {@code trades}. */
    public Set<String> subscribed(String channel) {
        Set<String> symbols = new TreeSet<>();
        authenticated.values().forEach(session -> symbols.addAll(session.subscribed(channel)));
        return symbols;
    }

    /** Cuts every connection, without a closing frame. */
    public void drop() {
        authenticated.values().forEach(SocketSession::cut);
    }

    /** Makes the open connections deliver no more data, though they still answer pings and subscriptions. */
    public void silence() {
        authenticated.values().forEach(SocketSession::silence);
    }

    /** Pings every connection now, beside the pings that come by the clock. */
    public void ping() {
        authenticated.values().forEach(SocketSession::ping);
    }

    /** Sends this text as one frame on every connection, whatever it holds. */
    public void send(String frame) {
        authenticated.values().forEach(session -> session.send(frame));
    }

    /** Answers the next attempts to authenticate with an error code, such as 406, and closes them. */
    public void refuseNext(int attempts, int code) {
        refusals.addAll(Collections.nCopies(attempts, code));
    }

    /** Gives the session its feed's one place, or returns the error code that it gets instead. */
    public Optional<Integer> admit(SocketFeed feed, SocketSession session, Optional<Integer> ownFault) {
        Optional<Integer> refusal = ownFault.or(() -> Optional.ofNullable(refusals.poll()))
                .or(() -> authenticated.putIfAbsent(feed, session) == null ? Optional.empty() : Optional.of(406));
        (refusal.isPresent() ? refused : accepted).incrementAndGet();
        return refusal;
    }

    public void leave(SocketFeed feed, SocketSession session) {
        authenticated.remove(feed, session);
    }

    void reset() {
        drop();
        authenticated.clear();
        refusals.clear();
        largestRequest = USUAL_LARGEST_REQUEST;
        accepted.set(0);
        refused.set(0);
    }
}
