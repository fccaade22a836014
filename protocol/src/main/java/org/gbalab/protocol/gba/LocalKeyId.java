package org.gbalab.protocol.gba;

/** Names a Ks_local on one card (TS 33.110 B.1). */
public record LocalKeyId(NafId nafId, TerminalId terminalId, ApplicationPair applications, RandX randX) {}
