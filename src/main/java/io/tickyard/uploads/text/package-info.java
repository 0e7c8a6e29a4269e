/** Finds the records in a file of CSV or JSON, however it was packed, encoded and laid out. No Spark. */
@NullMarked
package io.tickyard.uploads.text;

import org.jspecify.annotations.NullMarked;
