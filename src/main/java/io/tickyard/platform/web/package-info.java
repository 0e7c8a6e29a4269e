/** Access, errors and the description of the HTTP API. */
@NullMarked
package io.tickyard.platform.web;

import org.jspecify.annotations.NullMarked;
