/** The Spark session, embedded or on a cluster. */
@NullMarked
package io.tickyard.platform.spark;

import org.jspecify.annotations.NullMarked;
