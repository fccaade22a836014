/** Why a check failed. Only the lab knows both ends, so no node does this. */
@NullMarked
package org.gbalab.lab.internal.diagnosis;

import org.jspecify.annotations.NullMarked;
