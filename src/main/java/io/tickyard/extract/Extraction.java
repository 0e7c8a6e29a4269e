package io.tickyard.extract;

import io.tickyard.engine.write.TableOutput;
import io.tickyard.errors.TickyardException;
import io.tickyard.extract.sync.Holes;
import io.tickyard.extract.universe.Members;
import io.tickyard.extract.universe.UniverseParser;
import io.tickyard.jobs.Outcome;
import io.tickyard.market.Aliases;
import io.tickyard.market.AssetClass;
import io.tickyard.market.Dataset;
import io.tickyard.market.Parameter;
import io.tickyard.market.Query;
import io.tickyard.market.QueryParser;
import io.tickyard.market.Ranges;
import io.tickyard.market.ReadMode;
import io.tickyard.market.RecordKind;
import io.tickyard.market.Symbols;
import io.tickyard.market.TimeScale;
import io.tickyard.securities.Placement;
import io.tickyard.securities.WantedSecurities;
import io.tickyard.storage.columns.ColumnSpec;
import io.tickyard.storage.results.FileOutput;
import io.tickyard.storage.results.OutputRequest;
import io.tickyard.storage.tables.TableName;
import io.tickyard.storage.tables.Tables;
import io.tickyard.storage.tables.commits.WriteMode;
import io.tickyard.storage.tables.coverage.Coverage;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * An {@link ExtractRequest}, understood: which rows, and where they go.
 *
 * @param query without symbols while its universe is yet to be listed
 * @param output checked and resolved
 * @param universe the query for the assets or contracts that stand in for symbols
 * @param members those, once they have been listed
 * @param inDoubt the symbols that can mean two, as they were typed
 */
record Extraction(
        Query query,
        OutputRequest output,
        @Nullable Query universe,
        @Nullable Members members,
        List<String> inDoubt) {
    static Extraction parse(RecordKind kind, ExtractRequest request, Instant now) {
        Dataset dataset = request.dataset(kind);
        OutputRequest output = Objects.requireNonNullElse(request.output(), OutputRequest.DEFAULT);
        Map<String, String> fields = ExtractRequest.texts(request);
        Map<String, String> ofUniverse =
                request.universe() == null ? Map.of() : ExtractRequest.texts(request.universe());
        if (request.universe() == null || dataset.isOfTradingApi()) {
            // Assets and contracts are what a universe is made of, so its fields are their own.
            ofUniverse.forEach((field, text) -> fields.merge(field, text, (one, other) -> {
                throw TickyardException.invalid(field + " is also in universe; give only one");
            }));
            Query query = QueryParser.parse(dataset, fields::get, now);
            Aliases.refuse(query.symbols());
            List<String> inDoubt = Symbols.wordsInDoubt(dataset.symbolClass(), fields.getOrDefault("symbols", ""));
            return new Extraction(query, output, null, null, inDoubt).checked();
        }
        if (!fields.getOrDefault("symbols", "").isBlank()) {
            throw TickyardException.invalid("universe stands in place of symbols; give only one of the two");
        } else if (dataset == Dataset.NEWS && request.dataset(RecordKind.ASSETS) != Dataset.ASSETS) {
            throw TickyardException.invalid("universe: news takes one of stocks only; give crypto pairs as symbols");
        }
        Query query = QueryParser.parseWithoutSymbols(dataset, fields::get, now);
        return new Extraction(
                        dataset.assetClass() == AssetClass.OPTIONS ? query.upToEachExpiry() : query,
                        output,
                        UniverseParser.parse(ofUniverse, query, now),
                        null,
                        List.of())
                .checked();
    }

    static Extraction of(Query query, OutputRequest output) {
        return new Extraction(query, output, null, null, List.of()).checked();
    }

    /** Checks and resolves the output. */
    private Extraction checked() {
        Optional<TableOutput> table = table();
        if (isSync() && query.readMode() == ReadMode.PERMISSIVE) {
            throw TickyardException.invalid(
                    "readMode",
                    query.readMode(),
                    "a sync could not replace a row that has no time; use DROPMALFORMED or FAILFAST");
        }
        OutputRequest resolved = table.map(TableOutput::toRequest).orElseGet(() -> files().toRequest());
        return new Extraction(query, output.refetches() ? resolved.refetching() : resolved, universe, members, inDoubt);
    }

    boolean isSync() {
        return table().filter(table -> table.mode() == WriteMode.SYNC).isPresent();
    }

    boolean refetches() {
        return output.refetches();
    }

    /** What a sync is to fetch of a symbol, given what the table has. */
    Function<String, Ranges> wanted(Coverage table, @Nullable Placement placement, long readUntil, long now) {
        Ranges readable = Holes.readable(query, readUntil);
        if (placement != null) {
            return symbol -> readable.within(refetches() ? placement.wanted(symbol) : placement.lacking(symbol, now));
        }
        Set<String> former = members == null ? Set.of() : members.former();
        return symbol -> (former.contains(symbol)
                        ? readable.within(table.of(symbol).held())
                        : readable)
                .minus(refetches() ? Ranges.NONE : table.settled(symbol, now));
    }

    Extraction with(Members listed) {
        return new Extraction(query.withSymbols(listed.withFormer()), output, universe, listed, inDoubt);
    }

    /** Whose rows it wants. Empty unless they are stocks' that have to be told apart: named ones go to files as they come. */
    Optional<WantedSecurities> asked(Tables tables) {
        TableName table = table().map(TableOutput::table).orElse(null);
        if (query.asof().isEmpty() || (table == null && members == null)) {
            return Optional.empty();
        }
        WantedSecurities.Purpose purpose = table == null || !isSync()
                ? WantedSecurities.Purpose.WRITE
                : members != null || table.equals(ReadSyncs.tableFor(query)) || tables.isOfAUniverse(table)
                        ? WantedSecurities.Purpose.SYNC_ONCE
                        : WantedSecurities.Purpose.SYNC;
        return Optional.of(
                members == null || universe == null
                        ? WantedSecurities.of(query, purpose)
                        : members.asked(
                                query,
                                purpose,
                                Parameter.ACTIVE.equals(universe.parameters().get(Parameter.STATUS))));
    }

    List<Outcome.Warning> ofSpelling() {
        return Outcome.Warning.ofSpelling(AssetClass.STOCKS, String.join(",", inDoubt));
    }

    /** Empty where the rows go to files. */
    Optional<TableOutput> table() {
        return TableOutput.of(output, columns(query));
    }

    FileOutput files() {
        return FileOutput.parse(output, columns(query));
    }

    static List<ColumnSpec> columns(Query query) {
        return ColumnSpec.of(query.columns());
    }

    /** The same up to {@code end}; unchanged if that is not within its range. */
    Extraction until(long end) {
        return new Extraction(
                query.withRange(query.range().within(Long.MIN_VALUE, end).orElse(query.range())),
                output,
                universe,
                members,
                inDoubt);
    }

    /** The request that means exactly this, whenever it runs. */
    ExtractRequest toRequest() {
        return toRequest(query.symbols());
    }

    /** The same with the symbols in doubt as they were typed, so that its job can warn of them. */
    ExtractRequest toSubmission() {
        List<String> symbols = new ArrayList<>(query.symbols());
        symbols.removeAll(Symbols.parse(AssetClass.STOCKS, String.join(",", inDoubt)));
        symbols.addAll(inDoubt);
        return toRequest(symbols);
    }

    private ExtractRequest toRequest(List<String> symbols) {
        Map<String, Object> fields = fields(query, UnaryOperator.identity());
        fields.putAll(Map.of(
                "assetClass",
                query.dataset().assetClass().label(),
                "readMode",
                query.readMode().name(),
                "output",
                output));
        if (universe == null) {
            fields.put("symbols", symbols);
        } else {
            fields.remove("symbols");
            fields.put("universe", fields(universe, field -> QueryParser.CONTRACT_FIELDS.getOrDefault(field, field)));
        }
        return ExtractRequest.of(fields);
    }

    private static Map<String, Object> fields(Query query, UnaryOperator<String> name) {
        Map<String, Object> fields = new HashMap<>();
        query.parameters()
                .forEach((parameter, value) ->
                        fields.put(parameter.label(), parameter.isList() ? List.of(value.split(",")) : value));
        if (!query.symbols().isEmpty()) {
            fields.put(name.apply("symbols"), query.symbols());
        }
        if (query.dataset().kind().times() != TimeScale.PRESENT) {
            fields.put(
                    name.apply("start"), query.dataset().timeText(query.range().start()));
            fields.put(name.apply("end"), query.dataset().timeText(query.range().end()));
        }
        return fields;
    }

    /** What the result's files say about their rows. */
    Map<String, String> metadata(String source) {
        Map<String, String> metadata =
                new HashMap<>(ExtractRequest.texts(fields(query.withSymbols(List.of()), UnaryOperator.identity())));
        metadata.put("source", source);
        metadata.put("dataset", query.dataset().label());
        return metadata;
    }
}
