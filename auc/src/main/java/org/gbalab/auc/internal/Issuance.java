package org.gbalab.auc.internal;

import org.gbalab.actors.internal.cluster.Portable;
import org.gbalab.protocol.aka.AuthenticationVector;
import org.gbalab.protocol.internal.xml.Guss;

/** What the AuC makes of a request for a vector. */
sealed interface Issuance extends Portable {
    record Issued(AuthenticationVector vector, Guss guss) implements Issuance {}

    record UnknownSubscriber() implements Issuance {}

    record WrongMacS() implements Issuance {}

    record Failed(String why) implements Issuance {}
}
