/** Octet strings, and the base types of every protocol value. */
@NullMarked
package org.gbalab.protocol;

import org.jspecify.annotations.NullMarked;
