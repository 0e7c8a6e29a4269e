/** The one form in which rows travel: batches of columns, on the heap. It knows no file format and no engine. */
@NullMarked
package io.tickyard.storage.columns;

import org.jspecify.annotations.NullMarked;
