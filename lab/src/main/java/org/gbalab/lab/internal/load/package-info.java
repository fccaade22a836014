/** The load generator. */
@NullMarked
package org.gbalab.lab.internal.load;

import org.jspecify.annotations.NullMarked;
