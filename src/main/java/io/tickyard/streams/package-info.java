/** Live pipelines: a source fills a Kafka topic, and Spark flattens it into Iceberg, Kafka and Pinot. */
@NullMarked
package io.tickyard.streams;

import org.jspecify.annotations.NullMarked;
