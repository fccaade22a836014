/** Runs that take minutes: faults, the soak and the benchmarks. */
@NullMarked
package org.gbalab.bench.internal;

import org.jspecify.annotations.NullMarked;
