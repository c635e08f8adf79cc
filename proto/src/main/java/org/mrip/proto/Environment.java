package org.mrip.proto;

/** The environment variables that tell a simulator how to reach its controller. */
public final class Environment {
  /** {@code HOST:PORT}. */
  public static final String CONTROLLER = "MRIP_CONTROLLER";

  public static final String TOKEN = "MRIP_TOKEN";

  /** The engine's number, from 0. */
  public static final String ENGINE = "MRIP_ENGINE";

  /** A seed for a program's own generator: positive, 31 bits, and distinct within the run. */
  public static final String SEED = "MRIP_SEED";

  /** The address and token for joining a run. It is not passed on to a simulator. */
  public static final String JOIN = "MRIP_JOIN";

  private Environment() {}
}
