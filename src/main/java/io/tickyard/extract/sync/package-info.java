/** What a table lacks, and the stored plan to fetch it. */
@NullMarked
package io.tickyard.extract.sync;

import org.jspecify.annotations.NullMarked;
