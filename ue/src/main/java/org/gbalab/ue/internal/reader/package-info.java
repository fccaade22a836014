/** Cards that are not in this process: in a PC/SC reader, or served by another process. */
@NullMarked
package org.gbalab.ue.internal.reader;

import org.jspecify.annotations.NullMarked;
