package io.tickyard.read;

import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonRawValue;
import io.tickyard.errors.ErrorCode;
import io.tickyard.errors.TickyardException;
import io.tickyard.platform.web.IcebergError;
import io.tickyard.securities.SecurityDirectory;
import io.tickyard.storage.tables.TableCatalog;
import io.tickyard.storage.tables.TableName;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.iceberg.HasTableOperations;
import org.apache.iceberg.Table;
import org.apache.iceberg.TableMetadata;
import org.apache.iceberg.TableMetadataParser;
import org.apache.iceberg.rest.Endpoint;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;
import org.springframework.http.MediaType;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestMethod;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;

/** The tables as an Iceberg REST catalog. It only reads, and gives out no credentials: clients reach the files by their own. */
@RestController
@RequestMapping(IcebergError.ROUTES + "/v1")
class CatalogController {
    private static final List<String> MARKET = List.of(TableCatalog.NAMESPACE.levels());
    private static final List<Endpoint> ENDPOINTS = List.of(
            Endpoint.V1_LIST_NAMESPACES,
            Endpoint.V1_LOAD_NAMESPACE,
            Endpoint.V1_NAMESPACE_EXISTS,
            Endpoint.V1_LIST_TABLES,
            Endpoint.V1_LOAD_TABLE,
            Endpoint.V1_TABLE_EXISTS);

    private final TableCatalog catalog;
    private final SecurityDirectory directory;

    record CatalogConfig(Map<String, String> defaults, Map<String, String> overrides, List<String> endpoints) {}

    record CatalogNamespaces(List<List<String>> namespaces) {}

    record CatalogNamespace(List<String> namespace, Map<String, String> properties) {}

    record CatalogTables(List<CatalogName> identifiers) {}

    record CatalogName(List<String> namespace, String name) {}

    record CatalogTable(
            @JsonProperty("metadata-location") String metadataLocation,
            @JsonRawValue String metadata,
            Map<String, String> config) {}

    /** A 404 under the protocol's name for it. */
    private static final class NotInCatalog extends RuntimeException {
        private static final long serialVersionUID = 1;
        private final String kind;

        NotInCatalog(String kind, String name) {
            super(kind + " does not exist: " + TickyardException.quote(name));
            this.kind = kind;
        }
    }

    CatalogController(TableCatalog catalog, SecurityDirectory directory) {
        this.directory = directory;
        this.catalog = catalog;
    }

    @GetMapping("/config")
    CatalogConfig getCatalogConfig() {
        return new CatalogConfig(
                Map.of(), Map.of(), ENDPOINTS.stream().map(Endpoint::toString).toList());
    }

    @GetMapping("/namespaces")
    CatalogNamespaces listCatalogNamespaces(@RequestParam(defaultValue = "") String parent) {
        if (!parent.isEmpty()) {
            require(parent);
        }
        return new CatalogNamespaces(parent.isEmpty() ? List.of(MARKET) : List.of());
    }

    @GetMapping("/namespaces/{namespace}")
    CatalogNamespace getCatalogNamespace(@PathVariable String namespace) {
        require(namespace);
        return new CatalogNamespace(MARKET, Map.of());
    }

    @GetMapping("/namespaces/{namespace}/tables")
    CatalogTables listCatalogTables(@PathVariable String namespace) {
        require(namespace);
        return new CatalogTables(Stream.concat(
                        catalog.names().stream(),
                        Stream.of(TableName.SECURITIES).filter(name -> !directory.isEmpty()))
                .map(name -> new CatalogName(MARKET, name.text()))
                .toList());
    }

    @GetMapping("/namespaces/{namespace}/tables/{table}")
    CatalogTable getCatalogTable(@PathVariable String namespace, @PathVariable String table) {
        // Engines tell a metadata table, such as market.bars.history, by this very error.
        Optional<TableName> name = TableName.toRead(table).filter(any -> MARKET.equals(List.of(namespace)));
        name.filter(TableName.SECURITIES::equals).ifPresent(list -> directory.publish());
        Table found =
                name.flatMap(catalog::frozen).orElseThrow(() -> new NotInCatalog("Table", namespace + "." + table));
        TableMetadata metadata = ((HasTableOperations) found).operations().current();
        return new CatalogTable(metadata.metadataFileLocation(), TableMetadataParser.toJson(metadata), Map.of());
    }

    @RequestMapping(
            method = RequestMethod.HEAD,
            path = {"/namespaces/{namespace}", "/namespaces/{namespace}/tables/{table}"})
    @ResponseStatus(HttpStatus.NO_CONTENT)
    void exists(@PathVariable String namespace, @PathVariable(required = false) @Nullable String table) {
        require(namespace);
        if (table != null) {
            CatalogTable unused = getCatalogTable(namespace, table);
        }
    }

    @RequestMapping(
            method = {RequestMethod.POST, RequestMethod.PUT, RequestMethod.DELETE},
            path = "/**")
    void refuse() {
        throw new TickyardException(
                ErrorCode.FORBIDDEN,
                "This catalog is read-only, and takes an API key only as a token. Tables are written by Tickyard's jobs.");
    }

    private static void require(String namespace) {
        if (!MARKET.equals(List.of(namespace))) {
            throw new NotInCatalog("Namespace", namespace);
        }
    }

    @ExceptionHandler
    ResponseEntity<IcebergError> notFound(NotInCatalog missing) {
        return ResponseEntity.status(HttpStatus.NOT_FOUND)
                .contentType(MediaType.APPLICATION_JSON)
                .body(new IcebergError(new IcebergError.Cause(
                        String.valueOf(missing.getMessage()),
                        "NoSuch" + missing.kind + "Exception",
                        HttpStatus.NOT_FOUND.value())));
    }
}
