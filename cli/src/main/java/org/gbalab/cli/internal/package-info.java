/** The commands. Each is thin: it reads options, calls the lab, and prints. */
@NullMarked
package org.gbalab.cli.internal;

import org.jspecify.annotations.NullMarked;
