/** The ME's side of the card interface. */
@NullMarked
package org.gbalab.ue.internal.card;

import org.jspecify.annotations.NullMarked;
