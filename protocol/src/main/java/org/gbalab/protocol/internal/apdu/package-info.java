/** What passes between terminal and card (TS 102 221 7, 10, 11; TS 31.103 7). */
@NullMarked
package org.gbalab.protocol.internal.apdu;

import org.jspecify.annotations.NullMarked;
