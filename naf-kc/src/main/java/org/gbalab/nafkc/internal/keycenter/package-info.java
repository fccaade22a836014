/** The NAF Key Center (TS 33.110). */
@NullMarked
package org.gbalab.nafkc.internal.keycenter;

import org.jspecify.annotations.NullMarked;
