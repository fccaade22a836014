/** Views of the trace. */
@NullMarked
package org.gbalab.lab.internal.view;

import org.jspecify.annotations.NullMarked;
