/** The authentication centre: subscribers, sequence numbers, and vectors over Zh. */
@NullMarked
package org.gbalab.auc.internal;

import org.jspecify.annotations.NullMarked;
