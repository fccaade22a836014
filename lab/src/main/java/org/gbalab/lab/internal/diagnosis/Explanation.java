package org.gbalab.lab.internal.diagnosis;

/** A cause, and a sentence about it that holds no key. */
record Explanation(Cause cause, String sentence) {}
