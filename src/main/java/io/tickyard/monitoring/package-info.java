/** What an operator sees from outside: health checks, and the metrics that belong to no one kind of work. */
@NullMarked
package io.tickyard.monitoring;

import org.jspecify.annotations.NullMarked;
