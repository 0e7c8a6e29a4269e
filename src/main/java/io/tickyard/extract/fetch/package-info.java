/** Has Spark fetch a plan's slices into staging, and follows its progress. */
@NullMarked
package io.tickyard.extract.fetch;

import org.jspecify.annotations.NullMarked;
