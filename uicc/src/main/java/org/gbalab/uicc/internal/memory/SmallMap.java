package org.gbalab.uicc.internal.memory;

import java.util.AbstractMap;
import java.util.AbstractSet;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * An immutable map of a few entries, in the order of their insertion. A card's memory is copied at each write, and with a
 * hash map's entry objects those copies are much of what the collector has to move under load.
 */
final class SmallMap<K, V> extends AbstractMap<K, V> {
    private final List<K> keys;
    private final List<V> values;

    private SmallMap(List<K> keys, List<V> values) {
        this.keys = keys;
        this.values = values;
    }

    /** A copy with this entry, which keeps its place if the key is there. */
    static <K, V> Map<K, V> with(Map<K, V> map, K key, V value) {
        SmallMap<K, V> old = map instanceof SmallMap<K, V> small
                ? small
                : new SmallMap<>(List.copyOf(map.keySet()), List.copyOf(map.values()));
        List<V> values = new ArrayList<>(old.values);
        int index = old.keys.indexOf(key);
        if (index >= 0) {
            values.set(index, value);
            return new SmallMap<>(old.keys, values);
        }
        List<K> keys = new ArrayList<>(old.keys);
        keys.add(key);
        values.add(value);
        return new SmallMap<>(keys, values);
    }

    @Override
    public @Nullable V get(Object key) {
        int index = keys.indexOf(key);
        return index < 0 ? null : values.get(index);
    }

    @Override
    public Set<Entry<K, V>> entrySet() {
        return new AbstractSet<>() {
            @Override
            public int size() {
                return keys.size();
            }

            @Override
            public Iterator<Entry<K, V>> iterator() {
                return IntStream.range(0, keys.size())
                        .mapToObj(index -> Map.entry(keys.get(index), values.get(index)))
                        .iterator();
            }
        };
    }
}
