/** What the tests of several modules share. It is not part of the runnable jar. */
@NullMarked
package org.gbalab.testkit.internal;

import org.jspecify.annotations.NullMarked;
