/** The REST client: rate budget, retries, paging, and pages into Arrow. No Spark, no Spring Boot. */
@NullMarked
package io.tickyard.alpaca;

import org.jspecify.annotations.NullMarked;
