/** The registrar: P-CSCF, I-CSCF and S-CSCF in one, as far as registration goes (TS 24.229 5.2 to 5.4). */
@NullMarked
package org.gbalab.ims.internal;

import org.jspecify.annotations.NullMarked;
