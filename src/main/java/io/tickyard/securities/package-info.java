/** Who had which ticker when, and under which symbols a table has each security's rows. */
@NullMarked
package io.tickyard.securities;

import org.jspecify.annotations.NullMarked;
