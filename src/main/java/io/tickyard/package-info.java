/** The entry point. Everything else lives in a package named for its feature. */
@NullMarked
package io.tickyard;

import org.jspecify.annotations.NullMarked;
