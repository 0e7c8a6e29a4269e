/** Notices to the addresses that the operator has declared: signed, stored, and sent until they arrive. */
@NullMarked
package io.tickyard.webhooks;

import org.jspecify.annotations.NullMarked;
