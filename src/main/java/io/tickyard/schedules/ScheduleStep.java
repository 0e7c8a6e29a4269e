package io.tickyard.schedules;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.databind.JsonNode;
import io.tickyard.storage.tables.TableName;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One job of a schedule. Its request is kept as it was written, and resolved anew at each run. */
@JsonInclude(JsonInclude.Include.NON_NULL)
record ScheduleStep(@Nullable String type, @Nullable JsonNode request) {

    /** The table that it writes to. */
    Optional<TableName> table() {
        return Optional.ofNullable(request)
                .map(body -> body.at("/output/table"))
                .filter(name -> name.isValueNode() && !name.isNull())
                .map(name -> TableName.parse("output.table", name.asText()));
    }
}
