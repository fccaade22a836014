/** The lab in a container, for Testcontainers. */
@NullMarked
package org.gbalab.testcontainers;

import org.jspecify.annotations.NullMarked;
