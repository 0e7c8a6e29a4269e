/** What every feature stands on: Spark, the store's connection, security and error replies. */
@NullMarked
package io.tickyard.platform;

import org.jspecify.annotations.NullMarked;
