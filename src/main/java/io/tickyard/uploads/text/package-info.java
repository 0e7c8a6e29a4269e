/** Inputs of CSV, JSON or JSON Lines, which are cut into pieces for Spark and have their types inferred. */
@NullMarked
package io.tickyard.uploads.text;

import org.jspecify.annotations.NullMarked;
