/** The ME and terminal: its actor, its settings, its store, and its side of Ub and Ua. */
@NullMarked
package org.gbalab.ue.internal;

import org.jspecify.annotations.NullMarked;
