/** The values and algorithms of AKA (TS 33.102 6.3). */
@NullMarked
package org.gbalab.protocol.aka;

import org.jspecify.annotations.NullMarked;
