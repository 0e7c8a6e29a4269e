/** Jobs that say what is wrong with a table, and mend it. */
@NullMarked
package io.tickyard.audit;

import org.jspecify.annotations.NullMarked;
