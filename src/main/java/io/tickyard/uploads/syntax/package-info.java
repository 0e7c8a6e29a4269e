/** From the bytes of a file to its records and their cells: compression, encodings, workbooks, CSV and JSON. */
@NullMarked
package io.tickyard.uploads.syntax;

import org.jspecify.annotations.NullMarked;
