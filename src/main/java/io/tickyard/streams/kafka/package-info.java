/** Kafka as streams use it: an outside cluster or the in-process broker, its topics and its offsets. */
@NullMarked
package io.tickyard.streams.kafka;

import org.jspecify.annotations.NullMarked;
