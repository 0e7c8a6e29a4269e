package io.tickyard.alpaca.live;

import io.tickyard.errors.ErrorCode;
import io.tickyard.errors.TickyardException;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** Subscribes to an account's live data. Subscriptions to one feed share its one connection. */
public final class LiveClient implements AutoCloseable {
    private final LiveSettings settings;
    private final Map<Feed, SharedConnection> connections = new ConcurrentHashMap<>();

    /** Ends a subscription when closed. */
    public interface Handle extends AutoCloseable {
        @Override
        void close();
    }

    public LiveClient(LiveSettings settings) {
        this.settings = settings;
    }

    /** Fails, without connecting, if there are no keys. The live stream needs them for crypto too. */
    public void requireKeys() {
        if (!settings.credentials().isComplete()) {
            throw new TickyardException(
                    ErrorCode.ALPACA_KEYS_MISSING,
                    "Alpaca's keys are missing. Set " + settings.credentials().settings() + ".");
        }
    }

    /** Returns at once; the listener hears how it goes. */
    public Handle subscribe(LiveSubscription subscription, LiveListener listener) {
        requireKeys();
        return connections
                .computeIfAbsent(subscription.feed(), feed -> SharedConnection.start(settings, feed))
                .add(subscription, listener);
    }

    @Override
    public void close() {
        connections.values().forEach(SharedConnection::close);
    }
}
