/** The simulated card: its profile, its personalisation, its store and its actor. */
@NullMarked
package org.gbalab.uicc.internal;

import org.jspecify.annotations.NullMarked;
