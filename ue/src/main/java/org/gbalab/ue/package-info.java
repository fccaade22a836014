/** A user's equipment, as a Java program drives it. */
@NullMarked
package org.gbalab.ue;

import org.jspecify.annotations.NullMarked;
