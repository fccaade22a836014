/** The lab's Gherkin steps. Name this package as Cucumber's glue, beside that of your own steps. */
@NullMarked
package org.gbalab.features;

import org.jspecify.annotations.NullMarked;
