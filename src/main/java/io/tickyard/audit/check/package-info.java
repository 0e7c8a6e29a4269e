/** The job that tries, on the configured Alpaca, what Tickyard assumes of it. */
@NullMarked
package io.tickyard.audit.check;

import org.jspecify.annotations.NullMarked;
