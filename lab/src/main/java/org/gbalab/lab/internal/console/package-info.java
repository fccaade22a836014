/** The web page of a running lab. */
@NullMarked
package org.gbalab.lab.internal.console;

import org.jspecify.annotations.NullMarked;
