/** The identities and keys of GBA (TS 33.220) and of local key establishment (TS 33.110). */
@NullMarked
package org.gbalab.protocol.gba;

import org.jspecify.annotations.NullMarked;
