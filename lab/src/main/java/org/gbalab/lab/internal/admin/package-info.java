/** Provisioning, either on the stores themselves or through a running lab. */
@NullMarked
package org.gbalab.lab.internal.admin;

import org.jspecify.annotations.NullMarked;
