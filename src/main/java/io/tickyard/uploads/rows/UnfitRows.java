package io.tickyard.uploads.rows;

/** Stored rows are not as they seemed, and have to be read and sorted like any others. */
public final class UnfitRows extends RuntimeException {
    private static final long serialVersionUID = 1;
}
