/** The messages of Nbsp, over which a NAF gets its keys with HTTP/2 and JSON in place of Diameter (TS 29.309). */
@NullMarked
package org.gbalab.net.internal.nbsp;

import org.jspecify.annotations.NullMarked;
