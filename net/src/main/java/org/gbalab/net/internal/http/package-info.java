/** HTTP listeners and the client. */
@NullMarked
package org.gbalab.net.internal.http;

import org.jspecify.annotations.NullMarked;
