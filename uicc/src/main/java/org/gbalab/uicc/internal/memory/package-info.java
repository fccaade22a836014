/** What a card remembers without power. All of it is immutable. */
@NullMarked
package org.gbalab.uicc.internal.memory;

import org.jspecify.annotations.NullMarked;
