/** The records that a reply holds in one list: news, option contracts, assets and the calendar. */
@NullMarked
package io.tickyard.simulator.lists;

import org.jspecify.annotations.NullMarked;
