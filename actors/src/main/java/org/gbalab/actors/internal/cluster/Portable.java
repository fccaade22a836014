package org.gbalab.actors.internal.cluster;

/** A message that may travel between members. It is a record, and goes as CBOR inside TLS. */
public interface Portable {}
