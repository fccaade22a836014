/** Diameter messages (RFC 6733), and Zn and Zh on top of them (TS 29.109). */
@NullMarked
package org.gbalab.protocol.internal.diameter;

import org.jspecify.annotations.NullMarked;
