/** Traces as pcapng. */
@NullMarked
package org.gbalab.lab.internal.capture;

import org.jspecify.annotations.NullMarked;
