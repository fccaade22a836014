package org.gbalab.lab.internal;

import java.util.Optional;
import java.util.function.Supplier;

/** A value that is made when it is first needed. */
public final class Lazy<T> implements Supplier<T> {
    private final Supplier<T> maker;
    private Optional<T> value = Optional.empty();

    public Lazy(Supplier<T> maker) {
        this.maker = maker;
    }

    @Override
    public synchronized T get() {
        value = value.or(() -> Optional.of(maker.get()));
        return value.get();
    }
}
