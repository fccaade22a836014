/** The lab folder, and the wiring of nodes. */
@NullMarked
package org.gbalab.lab.internal;

import org.jspecify.annotations.NullMarked;
