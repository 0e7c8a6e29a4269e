package io.tickyard.imports;

import io.tickyard.engine.Rows;
import io.tickyard.engine.SparkSchemas;
import io.tickyard.errors.TickyardException;
import io.tickyard.errors.WarningCode;
import io.tickyard.jobs.Outcome.Warning;
import io.tickyard.market.ReadMode;
import io.tickyard.market.TextLists;
import io.tickyard.storage.columns.ColumnSpec;
import io.tickyard.uploads.market.MarketData;
import io.tickyard.uploads.market.MarketFields;
import io.tickyard.uploads.market.MarketOptions;
import io.tickyard.uploads.rows.ColumnNames;
import io.tickyard.uploads.rows.Field;
import io.tickyard.uploads.rows.InputRows;
import io.tickyard.uploads.rows.ReadOptions;
import io.tickyard.uploads.rows.RowSource;
import java.io.IOException;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;

/**
 * An input's rows as an import reads them: with inferred types, by a schema, or as trades or bars.
 *
 * @param market null unless they are trades or bars, which have been checked already
 * @param roles by column of the input, its name in the result
 * @param notes the warnings that need no further look at the rows
 */
record Import(InputRows reading, @Nullable MarketData market, Map<Integer, String> roles, List<Warning> notes) {
    /** Fails if the request will not do for any input. Returns the columns, if it declares them. */
    static Optional<List<ColumnSpec>> check(ImportRequest request) {
        ReadOptions options = ReadOptions.of(request);
        MarketOptions asked = asked(request);
        if (request.records() == null) {
            if (!asked.symbols().isEmpty() || options.dialect().isOfTradesOrBars()) {
                throw TickyardException.invalid(
                        "symbols, and the dialect's priceScale, signedSizes, stampedAt and barWidth, are for trades or bars. Add \"kind\": \"trades\" or \"bars\".");
            }
        } else if (request.schema() != null) {
            throw TickyardException.invalid("kind brings its own columns; give either it or schema.");
        } else if (options.readMode() == ReadMode.PERMISSIVE) {
            throw TickyardException.invalid(
                    "readMode",
                    "PERMISSIVE",
                    "trades and bars have no place for a malformed record; use DROPMALFORMED or FAILFAST");
        }
        return Optional.ofNullable(request.schema())
                .map(ddl ->
                        SparkSchemas.columns(DeclaredSchema.parse(ddl, options).columns()));
    }

    /** Fails if the start of the input shows that the request will not do for it. */
    static void check(ImportRequest request, RowSource source) {
        ReadOptions options = ReadOptions.of(request);
        source.header().ifPresent(names -> {
            if (request.records() != null) {
                Optional<MarketFields> unused = MarketFields.ofHeader(source, asked(request));
            } else if (request.schema() == null) {
                Renaming.of(names, options.columns());
            } else {
                DeclaredSchema.parse(request.schema(), options).match(names, options.columns(), false);
            }
        });
    }

    private static MarketOptions asked(ImportRequest request) {
        return new MarketOptions(
                request, ReadOptions.of(request), request.records(), TextLists.splitAll(request.symbols()), true);
    }

    static Import of(ImportRequest request, RowSource source) throws IOException, InterruptedException {
        ReadOptions options = ReadOptions.of(request);
        if (request.records() != null) {
            MarketData market = MarketData.read(source, asked(request), request.zone() == null ? null : options.zone());
            List<Warning> warnings = new ArrayList<>(market.warnings());
            List<String> unused = source.columns().unusedBy(market.fields());
            if (!unused.isEmpty()) {
                warnings.add(new Warning(
                        WarningCode.COLUMNS_LEFT_OUT,
                        "Not read as columns of " + market.kind().label() + ", and so left out: "
                                + ColumnNames.quoted(unused) + "."));
            }
            return new Import(market.reading(), market, Field.roles(market.fields()), warnings);
        }
        if (request.schema() == null) {
            Renaming renaming = Renaming.of(source.columns(), options.columns());
            return new Import(source.readAll(renaming.names()), null, renaming.names(), renaming.warnings());
        }
        DeclaredSchema.Match match = DeclaredSchema.parse(request.schema(), options)
                .match(source.columns(), options.columns(), source.header().isEmpty());
        return new Import(source.read(match.fields()), null, Field.roles(match.fields()), match.warnings());
    }

    /** Where the days of trades or bars begin, unless they go by an exchange's own clock. */
    Optional<ZoneId> zone() {
        return Optional.ofNullable(market)
                .filter(read -> read.fields().stream().noneMatch(field -> field.meaning() == Field.Meaning.WALL_CLOCK))
                .map(MarketData::zone);
    }

    Rows rows() {
        return market == null ? reading.asRead() : new Rows.Computed(market.rowsAsGiven());
    }

    Dataset<Row> frame() {
        return market == null ? reading.rows() : market.rowsAsGiven();
    }

    /** Fails as {@link InputRows#check} does. */
    List<Warning> warnings() {
        return market != null
                ? notes
                : Stream.concat(notes.stream(), reading.check().stream()).toList();
    }
}
