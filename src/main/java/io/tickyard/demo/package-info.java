/** The demo profile: the service on its simulator, with a sample job. */
@NullMarked
package io.tickyard.demo;

import org.jspecify.annotations.NullMarked;
