/** The one description of a read, and the code that runs it. It knows no servlet. */
@NullMarked
package io.tickyard.read.rows;

import org.jspecify.annotations.NullMarked;
