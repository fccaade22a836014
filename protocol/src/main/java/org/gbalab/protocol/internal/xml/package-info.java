/** The XML bodies of Ub, Zh, Zn and the key request. */
@NullMarked
package org.gbalab.protocol.internal.xml;

import org.jspecify.annotations.NullMarked;
