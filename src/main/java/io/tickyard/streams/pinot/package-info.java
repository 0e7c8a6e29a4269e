/** Puts an Apache Pinot table on a stream's flattened topic. */
@NullMarked
package io.tickyard.streams.pinot;

import org.jspecify.annotations.NullMarked;
