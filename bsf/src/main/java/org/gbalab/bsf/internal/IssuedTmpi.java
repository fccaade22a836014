package org.gbalab.bsf.internal;

import java.time.Instant;

/** A TMPI, which as a rule outlives the session that it came from (TS 33.220 4.5.2 step 6). */
record IssuedTmpi(String text, Instant expires) {}
