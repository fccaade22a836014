/** Helpers that the codecs share. */
@NullMarked
package org.gbalab.protocol.internal;

import org.jspecify.annotations.NullMarked;
