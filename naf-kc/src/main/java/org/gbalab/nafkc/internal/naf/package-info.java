/** The ordinary NAF: Ua with HTTP Digest or PSK-TLS, in front of a service (TS 24.109 5, 7). */
@NullMarked
package org.gbalab.nafkc.internal.naf;

import org.jspecify.annotations.NullMarked;
