/** How one process of a lab watches the others. */
@NullMarked
package org.gbalab.lab.internal.monitor;

import org.jspecify.annotations.NullMarked;
