/** The routes and jobs that describe, maintain and drop tables. */
@NullMarked
package io.tickyard.upkeep;

import org.jspecify.annotations.NullMarked;
