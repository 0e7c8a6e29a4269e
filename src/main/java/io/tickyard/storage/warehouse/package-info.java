/** The disk or the S3 bucket that holds results and tables. */
@NullMarked
package io.tickyard.storage.warehouse;

import org.jspecify.annotations.NullMarked;
