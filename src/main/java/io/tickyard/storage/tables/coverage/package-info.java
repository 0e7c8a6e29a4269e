/** What a table is known to hold. */
@NullMarked
package io.tickyard.storage.tables.coverage;

import org.jspecify.annotations.NullMarked;
