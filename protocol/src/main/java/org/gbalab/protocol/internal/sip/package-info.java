/** SIP, as far as registration takes it (RFC 3261). */
@NullMarked
package org.gbalab.protocol.internal.sip;

import org.jspecify.annotations.NullMarked;
