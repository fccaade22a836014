package org.gbalab.net.internal;

import org.gbalab.actors.internal.Settings;

/** What each listener takes at a time. */
public record Limits(int connections, int requests) {
    public static Limits read(Settings lab) {
        return new Limits(
                lab.integer("limits.connections", 1, Integer.MAX_VALUE),
                lab.integer("limits.requests", 1, Integer.MAX_VALUE));
    }

    public static Limits defaults() {
        return read(new Settings(Settings.defaults()));
    }
}
