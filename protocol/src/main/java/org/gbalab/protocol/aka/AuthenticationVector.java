package org.gbalab.protocol.aka;

/** The quintet that the AuC makes for one challenge (TS 33.102 6.3.2). */
public record AuthenticationVector(Rand rand, Autn autn, Res xres, Ck ck, Ik ik) {}
