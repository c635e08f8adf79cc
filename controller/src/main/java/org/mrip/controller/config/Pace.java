package org.mrip.controller.config;

/** Which data a decision uses. */
public enum Pace {
  /** The same checkpoint of every engine, so that one seed gives one answer. */
  LOCKSTEP,
  /** All that has arrived, so that fast engines are not held to slow ones. */
  FREE
}
