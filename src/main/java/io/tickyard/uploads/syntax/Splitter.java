package io.tickyard.uploads.syntax;

import java.io.Serializable;

/** Splits records into the values of a fixed list of columns. */
public interface Splitter extends Serializable {
    Cells split(String record);
}
