package io.tickyard.read;

import static io.tickyard.testing.TableApi.bars;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tickyard.testing.Api;
import io.tickyard.testing.ServiceTest;
import io.tickyard.testing.TableApi;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.apache.iceberg.Table;
import org.apache.iceberg.catalog.Namespace;
import org.apache.iceberg.catalog.TableIdentifier;
import org.apache.iceberg.exceptions.NoSuchNamespaceException;
import org.apache.iceberg.exceptions.NoSuchTableException;
import org.apache.iceberg.rest.RESTCatalog;
import org.junit.jupiter.api.Test;

/** Through Iceberg's own client. Other engines read it in the system tests. */
class CatalogTest extends ServiceTest {
    @Test
    void listsAndLoadsTablesAndRefusesEveryWrite() throws IOException {
        TableApi daily = new TableApi(API, "in_the_catalog");
        daily.write("sync", "bars", bars("1Day", "F", "2024-03-04", "2024-03-08"));
        Namespace market = Namespace.of("market");
        TableIdentifier name = TableIdentifier.of(market, daily.name());

        try (RESTCatalog catalog = new RESTCatalog()) {
            catalog.initialize(
                    "any",
                    Map.of(
                            "uri",
                            API.url() + "/iceberg",
                            "warehouse",
                            "ignored",
                            "io-impl",
                            "org.apache.iceberg.inmemory.InMemoryFileIO"));
            assertThat(catalog.listNamespaces()).containsExactly(market);
            assertThat(catalog.listNamespaces(market)).isEmpty();
            assertThat(catalog.listTables(market)).contains(name);
            assertThat(catalog.namespaceExists(market) && catalog.tableExists(name))
                    .isTrue();
            assertThat(catalog.tableExists(TableIdentifier.of(market, "absent")))
                    .isFalse();
            assertThatThrownBy(() -> catalog.loadTable(TableIdentifier.of(market, "no such")))
                    .isInstanceOf(NoSuchTableException.class);
            assertThatThrownBy(() -> catalog.listTables(Namespace.of("other")))
                    .isInstanceOf(NoSuchNamespaceException.class);

            Table table = catalog.loadTable(name);
            assertThat(String.valueOf(table.currentSnapshot().snapshotId()))
                    .isEqualTo(daily.describe().path("snapshotId").asText());
            assertThatThrownBy(() -> catalog.dropTable(name)).hasMessageContaining("does not support endpoint");
        }
        String path = "/iceberg/v1/namespaces/market/tables/" + daily.name();
        for (Api.Reply write :
                List.of(API.delete(path), API.post(path, "{}"), API.post("/iceberg/v1/namespaces", "{}"))) {
            assertThat(write.expect(403).json().at("/error/type").asText()).isEqualTo("ForbiddenException");
        }
        assertThat(daily.read("").rows()).hasSize(5);
    }
}
