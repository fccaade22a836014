/** The one stream of events that every view of the lab is drawn from. */
@NullMarked
package org.gbalab.actors.internal.trace;

import org.jspecify.annotations.NullMarked;
