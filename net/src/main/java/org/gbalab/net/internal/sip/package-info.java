/** SIP over UDP and TCP. */
@NullMarked
package org.gbalab.net.internal.sip;

import org.jspecify.annotations.NullMarked;
