/** Jobs that work on the service's own tables: SQL, and maintenance. */
@NullMarked
package io.tickyard.query;

import org.jspecify.annotations.NullMarked;
