/** Entities that are spread over the members of an Akka cluster. */
@NullMarked
package org.gbalab.actors.internal.cluster;

import org.jspecify.annotations.NullMarked;
