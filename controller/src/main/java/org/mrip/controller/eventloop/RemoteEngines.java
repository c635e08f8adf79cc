package org.mrip.controller.eventloop;

import org.mrip.proto.Message;

/** The engines of a run that are on other machines. It is called on the run's thread. */
public interface RemoteEngines {
  RemoteEngines NONE = new RemoteEngines() {};

  /** Queues an engine for launch on a host. Returns false if it should run on this machine. */
  default boolean launch(int engine) {
    return false;
  }

  /** Sends a message to an engine through its host. Returns false if the engine has no host. */
  default boolean send(int engine, Message message) {
    return false;
  }

  /** Starts to wait for the engines that were alive when a resumed run last stopped. */
  default void awaitSurvivors() {}

  /** Called several times a second, to drop hosts that have been unreachable for too long. */
  default void tick() {}

  /** Tells the hosts that are still connected to stop, once the run is over. */
  default void stopRemainingHosts() {}
}
