/** Jobs that load a file into a table or another format. */
@NullMarked
package io.tickyard.imports;

import org.jspecify.annotations.NullMarked;
