/** The one way in for files: takes an upload, keeps it with its job, and reads it as rows. */
@NullMarked
package io.tickyard.uploads;

import org.jspecify.annotations.NullMarked;
