/** What a write did to a table, and the receipts by which a replay is skipped. */
@NullMarked
package io.tickyard.storage.tables.commits;

import org.jspecify.annotations.NullMarked;
