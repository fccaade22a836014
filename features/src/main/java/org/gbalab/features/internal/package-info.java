/** Runs Gherkin scenarios against throw-away labs. */
@NullMarked
package org.gbalab.features.internal;

import org.jspecify.annotations.NullMarked;
