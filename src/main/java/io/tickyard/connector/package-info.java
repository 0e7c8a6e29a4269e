/** The Spark DataSource V2 formats: options, pushdown, partitions and readers. No Spring Boot. */
@NullMarked
package io.tickyard.connector;

import org.jspecify.annotations.NullMarked;
