package io.tickyard.engine;

import io.tickyard.alpaca.AlpacaClient;
import io.tickyard.alpaca.AlpacaSettings;
import io.tickyard.alpaca.rate.RateBudget;
import io.tickyard.alpaca.rate.RateGate;
import io.tickyard.platform.Upstream;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.springframework.stereotype.Component;

/** Makes the service's rate budgets the only ones: executors ask its gate before each request, and report each reply. */
@Component
public final class ClusterBudget implements AutoCloseable {
    private static final String PASS = "-pass";
    private static final String ENDING = "-ending";
    private static final RateGate.Pass UNANSWERED =
            RateGate.Pass.after(Duration.ofSeconds(1).toNanos());

    private final List<TaskChannel.Subscription> subscriptions = new ArrayList<>();

    ClusterBudget(Upstream upstream) {
        budgets(AlpacaClient.of(upstream.settings())).forEach((api, budget) -> {
            RateGate gate = budget.gate();
            subscriptions.add(TaskChannel.answer(api + PASS, Boolean.class, hurried -> {
                RateGate.Pass pass = gate.tryPass(hurried);
                return new long[] {pass.request(), pass.waitNanos()};
            }));
            subscriptions.add(TaskChannel.listen(api + ENDING, RateGate.Ending.class, gate::finish));
        });
    }

    private static Map<String, RateBudget> budgets(AlpacaClient client) {
        return Map.of(
                "alpaca", client.budget(), "alpaca-trading", client.trading().budget());
    }

    /** The client for a Spark task to use. */
    public static AlpacaClient client(AlpacaSettings settings) {
        AlpacaClient client = AlpacaClient.of(settings);
        if (TaskChannel.isAwayFromService()) {
            budgets(client).forEach((api, budget) -> budget.relayTo(new ServiceGate(api)));
        }
        return client;
    }

    @Override
    public void close() {
        subscriptions.forEach(TaskChannel.Subscription::close);
    }

    private record ServiceGate(String api) implements RateGate {
        @Override
        public Pass tryPass(boolean hurried) {
            return TaskChannel.ask(api + PASS, hurried, long[].class)
                    .map(pass -> new Pass(pass[0], pass[1]))
                    .orElse(UNANSWERED);
        }

        @Override
        public void finish(Ending ending) {
            TaskChannel.post(api + ENDING, ending);
        }
    }
}
