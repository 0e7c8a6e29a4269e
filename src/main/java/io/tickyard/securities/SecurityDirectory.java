package io.tickyard.securities;

import io.tickyard.engine.Rows;
import io.tickyard.engine.SparkEngine;
import io.tickyard.engine.write.Load;
import io.tickyard.engine.write.TableOutput;
import io.tickyard.engine.write.TableWriter;
import io.tickyard.errors.ErrorCode;
import io.tickyard.errors.TickyardException;
import io.tickyard.jobs.Outcome.Warning;
import io.tickyard.platform.Upstream;
import io.tickyard.storage.columns.Batch;
import io.tickyard.storage.columns.ColumnSpec;
import io.tickyard.storage.columns.ValueType;
import io.tickyard.storage.results.OutputLayout;
import io.tickyard.storage.tables.TableCatalog;
import io.tickyard.storage.tables.TableName;
import io.tickyard.storage.tables.commits.WriteMode;
import java.time.Clock;
import java.time.Duration;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.UUID;
import java.util.concurrent.CancellationException;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.codec.digest.DigestUtils;
import org.apache.iceberg.Table;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/** Gives the list of securities as rows, and keeps a copy as a table for SQL and the Iceberg catalog. */
@Component
public final class SecurityDirectory {
    public static final List<ColumnSpec> COLUMNS = List.of(
            new ColumnSpec("security_id", ValueType.TEXT),
            new ColumnSpec("symbol", ValueType.TEXT),
            new ColumnSpec("from", ValueType.DATE),
            new ColumnSpec("to", ValueType.DATE),
            new ColumnSpec("name", ValueType.TEXT),
            new ColumnSpec("asset_id", ValueType.TEXT),
            new ColumnSpec("evidence", ValueType.TEXT),
            new ColumnSpec("ended_by", ValueType.TEXT),
            new ColumnSpec("end_value", ValueType.DOUBLE));

    /** The whole past of so many tickers takes some fifty requests. */
    private static final int MOST_IN_FULL = 100;

    private static final String DIGEST = "tickyard.rows";
    private static final Duration COPIES_KEPT = Duration.ofDays(1);

    private final Securities securities;
    private final Upstream upstream;
    private final TableWriter writer;
    private final TableCatalog catalog;
    private final SparkEngine spark;
    private final Clock clock;

    /** Rows of {@link #COLUMNS}. */
    public record Found(List<List<@Nullable Object>> rows, List<Warning> warnings) {}

    SecurityDirectory(
            Securities securities,
            Upstream upstream,
            TableWriter writer,
            TableCatalog catalog,
            SparkEngine spark,
            Clock clock) {
        this.securities = securities;
        this.upstream = upstream;
        this.writer = writer;
        this.catalog = catalog;
        this.spark = spark;
        this.clock = clock;
    }

    /**
     * The tenures of some tickers, and all those of some securities; with neither, all that are known. It looks up what is named.
     *
     * @param asof the tickers then mean their holders of that day; without tickers, it leaves the tenures of that day
     */
    public Found find(List<String> symbols, @Nullable LocalDate asof, List<String> ids) throws InterruptedException {
        SecurityList list = securities.list();
        ids.stream().filter(id -> list.find(id).isEmpty()).findFirst().ifPresent(id -> {
            throw new TickyardException(
                    ErrorCode.NOT_FOUND,
                    "No security has the id " + TickyardException.quote(id) + ". GET /securities lists them.");
        });
        Set<String> tickers = new TreeSet<>(symbols);
        ids.forEach(id -> list.get(id).tenures().forEach(tenure -> tickers.add(tenure.symbol())));
        List<Warning> warnings = learn(tickers, asof);

        List<TenureRows.Line> all = new TenureRows(list, securities.register())
                .of(
                        tickers.isEmpty()
                                ? list.all()
                                : tickers.stream()
                                        .flatMap(ticker -> list.tenuresOf(ticker).stream())
                                        .map(tenure -> list.get(tenure.id()))
                                        .collect(Collectors.toSet()));
        Set<String> named = Set.copyOf(symbols);
        Predicate<TenureRows.Line> then = line -> asof == null || line.has(asof.toEpochDay());
        Set<String> meant = Stream.concat(
                        ids.stream().map(id -> list.get(id).id()),
                        all.stream()
                                .filter(line -> asof != null && named.contains(line.symbol()))
                                .filter(then)
                                .map(TenureRows.Line::id))
                .collect(Collectors.toSet());
        return new Found(
                all.stream()
                        .filter(line -> tickers.isEmpty()
                                ? then.test(line)
                                : meant.contains(line.id()) || (asof == null && named.contains(line.symbol())))
                        .map(TenureRows.Line::values)
                        .toList(),
                warnings);
    }

    private List<Warning> learn(Set<String> tickers, @Nullable LocalDate asof) throws InterruptedException {
        long today = securities.today();
        List<Warning> warnings = new ArrayList<>();
        try {
            securities.readRegister();
        } catch (TickyardException e) {
            warnings.add(Securities.unconfirmed(e));
        }
        try {
            if (tickers.size() <= MOST_IN_FULL) {
                securities.learn(
                        securities.register().withOtherNames(tickers), EpochDays.between(EpochDays.FIRST, today));
            } else {
                securities.learn(
                        tickers, EpochDays.weekUpTo(asof == null ? today : Math.min(today, asof.toEpochDay())));
            }
        } catch (TickyardException e) {
            return List.of(Securities.unconfirmed(e));
        }
        return warnings;
    }

    /** Whether the service has met no security yet. */
    public boolean isEmpty() {
        return securities.list().all().isEmpty();
    }

    /** Brings the table {@link TableName#SECURITIES} up to date. */
    public synchronized void publish() {
        try {
            write(find(List.of(), null, List.of()).rows);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new CancellationException("The read was stopped");
        }
    }

    private void write(List<List<@Nullable Object>> rows) throws InterruptedException {

        String digest = DigestUtils.sha256Hex(rows.toString());
        if (catalog.find(TableName.SECURITIES)
                .filter(table -> digest.equals(table.properties().get(DIGEST)))
                .isPresent()) {
            return;
        }
        Batch batch = new Batch(COLUMNS);
        rows.forEach(batch::addRow);
        writer.write(Load.ofJob(
                new TableOutput(
                        TableName.SECURITIES,
                        WriteMode.OVERWRITE,
                        new OutputLayout(List.of(), List.of(), OutputLayout.UNLIMITED),
                        true,
                        null,
                        null),
                new Rows.Streamed(spark.spread(rows.isEmpty() ? List.of() : List.of(batch)), COLUMNS),
                Map.of("source", upstream.source(), "dataset", "securities"),
                UUID.randomUUID().toString(),
                null));
        Table table = catalog.get(TableName.SECURITIES);
        table.updateProperties().set(DIGEST, digest).commit();
        table.expireSnapshots()
                .expireOlderThan(clock.instant().minus(COPIES_KEPT).toEpochMilli())
                .commit();
    }
}
