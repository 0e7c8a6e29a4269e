/**
 * What fills a stream's topic. Sources deliver at least once: after a fault they send again whatever may be missing,
 * unchanged, and leave it to the flattening to drop what it already has.
 */
@NullMarked
package io.tickyard.streams.source;

import org.jspecify.annotations.NullMarked;
