/** HTTP Digest (RFC 2617, RFC 7616) and Digest AKA (RFC 3310). */
@NullMarked
package org.gbalab.protocol.internal.digest;

import org.jspecify.annotations.NullMarked;
