/** Tells which of an input's columns hold trades or bars, or says in one refusal what it would need to know. */
@NullMarked
package io.tickyard.uploads.market;

import org.jspecify.annotations.NullMarked;
