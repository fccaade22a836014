/** HTTP messages as plain values, so that handlers know no transport. */
@NullMarked
package org.gbalab.protocol.internal.http;

import org.jspecify.annotations.NullMarked;
