package io.tickyard.uploads.values;

import java.io.Serializable;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * What the values of one column have shown of how its times are written.
 *
 * @param epochUnit null unless they count from 1970 and reach back before 2001, so that their lengths differ
 */
public record TimeStyle(DateOrder order, @Nullable TimeUnit epochUnit) implements Serializable {
    public static final TimeStyle UNKNOWN = new TimeStyle(DateOrder.UNKNOWN, null);
}
