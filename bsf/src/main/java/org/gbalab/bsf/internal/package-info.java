/** The bootstrapping server function: Ub towards the ME, Zh towards the HSS, Zn towards NAFs. */
@NullMarked
package org.gbalab.bsf.internal;

import org.jspecify.annotations.NullMarked;
