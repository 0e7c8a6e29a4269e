package io.tickyard.uploads.text;

import java.io.Serializable;

/** Splits records into the values of a fixed list of columns. */
public interface Splitter extends Serializable {
    Cells split(String record);
}
