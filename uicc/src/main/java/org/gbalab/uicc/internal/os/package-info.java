/** The card's operating system: a function from command bytes to response bytes. */
@NullMarked
package org.gbalab.uicc.internal.os;

import org.jspecify.annotations.NullMarked;
