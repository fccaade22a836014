/** Addresses, event loops and sockets. */
@NullMarked
package org.gbalab.net.internal;

import org.jspecify.annotations.NullMarked;
