/** Keeps requests within the account's rate limit. */
@NullMarked
package io.tickyard.alpaca.rate;

import org.jspecify.annotations.NullMarked;
