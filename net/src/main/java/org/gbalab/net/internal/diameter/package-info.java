/** Diameter peers over TCP (RFC 6733 5). */
@NullMarked
package org.gbalab.net.internal.diameter;

import org.jspecify.annotations.NullMarked;
