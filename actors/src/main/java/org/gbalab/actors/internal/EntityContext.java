package org.gbalab.actors.internal;

import akka.actor.typed.Behavior;

/** What an entity knows of its place among {@link Entities}. */
public interface EntityContext<C> {
    String id();

    /** The behaviour that ends this entity. A message still on its way goes to a successor, so none is lost. */
    Behavior<C> passivate();
}
