/** What every format has in common: the options of a read, an input's columns, and the parsing of its records into rows. */
@NullMarked
package io.tickyard.uploads.rows;

import org.jspecify.annotations.NullMarked;
