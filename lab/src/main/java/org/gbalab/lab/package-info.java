/** The Java API: a whole lab inside a test. */
@NullMarked
package org.gbalab.lab;

import org.jspecify.annotations.NullMarked;
