package io.tickyard.platform.spark;

import io.tickyard.alpaca.AlpacaClient;
import io.tickyard.alpaca.AlpacaSettings;
import io.tickyard.alpaca.rate.Gate;
import io.tickyard.platform.Upstream;
import java.time.Duration;
import org.springframework.stereotype.Component;

/** Makes the service's rate budget the only one: executors ask its gate before each request, and report each reply. */
@Component
public final class ClusterBudget implements AutoCloseable {
    private static final String PASS = "alpaca-pass";
    private static final String ENDING = "alpaca-ending";
    private static final Gate.Pass UNANSWERED =
            Gate.Pass.after(Duration.ofSeconds(1).toNanos());

    private final TaskChannel.Subscription passes;
    private final TaskChannel.Subscription endings;

    ClusterBudget(Upstream upstream) {
        Gate gate = AlpacaClient.of(upstream.settings()).budget().gate();
        this.passes = TaskChannel.answer(PASS, Boolean.class, hurried -> {
            Gate.Pass pass = gate.tryPass(hurried);
            return new long[] {pass.request(), pass.waitNanos()};
        });
        this.endings = TaskChannel.listen(ENDING, Gate.Ending.class, gate::finish);
    }

    /** The client for a Spark task to use. */
    public static AlpacaClient client(AlpacaSettings settings) {
        AlpacaClient client = AlpacaClient.of(settings);
        if (TaskChannel.isAwayFromService()) {
            client.budget().relayTo(new ServiceGate());
        }
        return client;
    }

    @Override
    public void close() {
        passes.close();
        endings.close();
    }

    private static final class ServiceGate implements Gate {
        @Override
        public Pass tryPass(boolean hurried) {
            return TaskChannel.ask(PASS, hurried, long[].class)
                    .map(pass -> new Pass(pass[0], pass[1]))
                    .orElse(UNANSWERED);
        }

        @Override
        public void finish(Ending ending) {
            TaskChannel.post(ENDING, ending);
        }
    }
}
