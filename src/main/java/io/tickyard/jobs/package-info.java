/** The life cycle, queue, store and progress of jobs, and their routes. Knows no kind of work by name. */
@NullMarked
package io.tickyard.jobs;

import org.jspecify.annotations.NullMarked;
