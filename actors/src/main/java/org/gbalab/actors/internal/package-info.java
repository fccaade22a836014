/** The runtime that every node stands on: actors, settings, time and randomness. */
@NullMarked
package org.gbalab.actors.internal;

import org.jspecify.annotations.NullMarked;
