package io.tickyard.extract.fetch;

import io.tickyard.alpaca.AlpacaClient;
import io.tickyard.alpaca.planning.FetchPlan;
import io.tickyard.alpaca.rate.RateBudget;

/** The time that work on a plan needs: that of the slowest of the rate limit, the latency and the cores. */
public final class Forecast {
    private static final double ROWS_A_SECOND_AND_CORE = 500_000;

    private final AlpacaClient client;
    private final double rowsARequest;
    private final int lanes;

    public Forecast(AlpacaClient client, FetchPlan plan) {
        this.client = client;
        this.rowsARequest = plan.rows() / (double) Math.max(1, plan.requests());
        this.lanes =
                Math.max(1, Math.min(plan.slices().size(), client.settings().maxInFlight()));
    }

    public double seconds(double requests) {
        RateBudget.BudgetStatus budget = client.budget().status();
        double byRate = 60 * (requests - budget.spare()) / budget.requestsPerMinute();
        double byLatency = Math.ceil(requests / lanes) * budget.latency().toNanos() / 1e9;
        double byCores = requests
                * rowsARequest
                / ROWS_A_SECOND_AND_CORE
                / Runtime.getRuntime().availableProcessors();
        return Math.max(byRate, Math.max(byLatency, byCores));
    }
}
