/** The symbols that a universe stands for, and the rule that keeps a company's day under one ticker. */
@NullMarked
package io.tickyard.extract.universe;

import org.jspecify.annotations.NullMarked;
