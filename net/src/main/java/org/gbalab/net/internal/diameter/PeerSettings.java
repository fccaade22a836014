package org.gbalab.net.internal.diameter;

import java.time.Duration;
import org.gbalab.actors.internal.trace.Link;
import org.gbalab.protocol.internal.diameter.Command;
import org.gbalab.protocol.internal.diameter.Identity;

/**
 * What both ends of a Diameter link need.
 *
 * @param command the one application command that the link carries
 * @param watchdog how much silence draws a DWR
 * @param timeout how long an answer may take
 */
public record PeerSettings(Identity identity, Command command, Link link, Duration watchdog, Duration timeout) {}
