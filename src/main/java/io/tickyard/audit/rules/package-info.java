/** The audit's judgement of one symbol's rows, which Spark tasks run as a fold over the ordered read. */
@NullMarked
package io.tickyard.audit.rules;

import org.jspecify.annotations.NullMarked;
