/** What the web page needs beyond the routes of each feature. The page itself is in {@code resources/static}. */
@NullMarked
package io.tickyard.console;

import org.jspecify.annotations.NullMarked;
