/** The client of Alpaca's WebSocket; start at {@link io.tickyard.alpaca.live.LiveClient}. No Spark, no Spring Boot. */
@NullMarked
package io.tickyard.alpaca.live;

import org.jspecify.annotations.NullMarked;
