/** The card's files, each declared once, and their codings (TS 102 221 13; TS 31.103 4; TS 31.102 4). */
@NullMarked
package org.gbalab.protocol.internal.files;

import org.jspecify.annotations.NullMarked;
