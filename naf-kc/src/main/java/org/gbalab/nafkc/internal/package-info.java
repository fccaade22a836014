/** What the Key Center and the ordinary NAF share: keys from the BSF. */
@NullMarked
package org.gbalab.nafkc.internal;

import org.jspecify.annotations.NullMarked;
