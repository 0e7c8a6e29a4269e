/** The error codes that every layer shares. Plain Java. */
@NullMarked
package io.tickyard.errors;

import org.jspecify.annotations.NullMarked;
