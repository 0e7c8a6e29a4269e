/** The database and the data directory, and their locks. */
@NullMarked
package io.tickyard.platform.store;

import org.jspecify.annotations.NullMarked;
