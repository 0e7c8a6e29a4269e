package io.tickyard.query;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.tickyard.testing.Api;
import io.tickyard.testing.ServiceTest;
import io.tickyard.testing.TableApi;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Patterns that could backtrack: they give what they always do, or end soon. */
class PatternsTest extends ServiceTest {
    /** Rows of a text that none of the patterns matches, which is not known until the query runs. */
    private static final String TEXTS =
            "(SELECT concat(rpad('', 80, 'a'), id) AS s, '(.*a){30}b' AS p FROM range(0, 1000000, 1, 1))";

    @ParameterizedTest
    @ValueSource(
            strings = {
                "s RLIKE '(.*a){30}b'",
                "regexp_replace(s, p, '')",
                "split(s, p)",
                "str_to_map(s, ',', p)",
                "upper(s) ILIKE '%a%a%a%a%a%a%a%a%a%a%a%a%b%'",
                "s LIKE ANY ('x', '%a%a%a%a%a%a%a%a%a%a%a%a%b%')"
            })
    void oneThatBacktracksLeavesNoTaskBehindAtTheTimeLimit(String match) {
        String request = Api.JSON
                .createObjectNode()
                .put("sql", "WITH t AS " + TEXTS + " SELECT " + match + " AS m FROM t")
                .put("timeout", "500ms")
                .toString();

        JsonNode job =
                API.postExactly("/jobs/query?wait=60s", request).expect(200).json();

        assertThat(job.at("/error/code").asText()).isIn("QUERY_TIMEOUT", "LIMIT_EXCEEDED");
        awaitIdle();
    }

    @Test
    void oneThatHasNoTimeLimitToMeetGivesUpAtTheLimitOfSteps() {
        assertThat(TableApi.query(API, "SELECT '" + "a".repeat(80) + "' RLIKE '(.*a){30}b'")
                        .failedWith("LIMIT_EXCEEDED"))
                .contains("(.*a){30}b", "200 million steps");
        assertThat(TableApi.ask(API, "VALUES ('" + "a".repeat(80) + "' RLIKE '(.*a){30}b')")
                        .problem(400, "INVALID_SQL"))
                .contains("Failed to evaluate", "(.*a){30}b");
    }

    @Test
    void harmlessOnesKeepTheirValuesAndTheNamesOfTheirColumns() {
        assertThat(TableApi.query(API, """
                SELECT regexp_extract(s, '([a-z]+)-([0-9]+)', 2), id RLIKE '^(1|2)+$', s LIKE '%b%-%1%', regexp_count(s, p) AS found, count(*) AS n
                FROM VALUES (1, 'ab-12', 'a|b'), (3, NULL, 'a|b'), (4, 'c', NULL) t(id, s, p)
                GROUP BY regexp_extract(s, '([a-z]+)-([0-9]+)', 2), 2, 3, 4 ORDER BY 1""").csv())
                .containsExactly(
                        "\"regexp_extract(s, ([a-z]+)-([0-9]+), 2)\",\"RLIKE(id, ^(1|2)+$)\",s LIKE %b%-%1%,found,n",
                        ",false,,,1", "\"\",false,false,,1", "12,true,true,2,1");
        assertThat(TableApi.query(API, "SELECT string(id) RLIKE '(a+|b*' AS m FROM range(1)")
                        .json()
                        .toString())
                .doesNotContain("INTERNAL_ERROR");
    }
}
