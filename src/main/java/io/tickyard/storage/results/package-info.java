/** File results: how they are laid out, published and read back. */
@NullMarked
package io.tickyard.storage.results;

import org.jspecify.annotations.NullMarked;
