/** What is durable: databases, locks, and files. */
@NullMarked
package org.gbalab.store.internal;

import org.jspecify.annotations.NullMarked;
