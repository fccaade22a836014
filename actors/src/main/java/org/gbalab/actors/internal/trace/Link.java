package org.gbalab.actors.internal.trace;

/** The two ends of a connection, and what it is called. */
public record Link(Party client, Party server, ReferencePoint point) {}
