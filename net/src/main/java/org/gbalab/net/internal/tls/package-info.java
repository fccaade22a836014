/** TLS 1.2 and 1.3 with certificates or pre-shared keys, through Bouncy Castle. */
@NullMarked
package org.gbalab.net.internal.tls;

import org.jspecify.annotations.NullMarked;
