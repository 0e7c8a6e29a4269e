/** File results: where they are kept, their formats, and how they are published and read back. */
@NullMarked
package io.tickyard.results;

import org.jspecify.annotations.NullMarked;
