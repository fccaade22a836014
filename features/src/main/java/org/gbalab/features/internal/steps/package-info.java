/** The step library. Cucumber makes one instance of each class for each scenario. */
@NullMarked
package org.gbalab.features.internal.steps;

import org.jspecify.annotations.NullMarked;
