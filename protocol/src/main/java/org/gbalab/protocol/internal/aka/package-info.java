/** The card's side of AKA, and algorithms as named fields. */
@NullMarked
package org.gbalab.protocol.internal.aka;

import org.jspecify.annotations.NullMarked;
