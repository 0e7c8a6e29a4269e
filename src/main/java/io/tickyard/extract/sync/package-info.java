/** What a sync must fetch: holes, the securities behind tickers, and price bases. */
@NullMarked
package io.tickyard.extract.sync;

import org.jspecify.annotations.NullMarked;
