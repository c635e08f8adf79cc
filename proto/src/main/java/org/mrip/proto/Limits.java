package org.mrip.proto;

/** The protocol's version and the bounds that both ends keep. */
public final class Limits {
  public static final int VERSION = 1;

  /** Room for {@link #BLOCKS} blocks and {@link #MEASURES} names of the greatest length. */
  public static final int FRAME_BYTES = 8 << 20;

  /** All that a peer may send before it has shown the token. */
  public static final int HELLO_BYTES = 4096;

  public static final int NAME_LENGTH = 256;
  public static final int MEASURES = 4096;
  public static final int PARAMETERS = 1024;

  /** Blocks that make an engine send a checkpoint ahead of its schedule. */
  public static final int BLOCKS = 16_384;

  /** Checkpoints that an engine may have sent and not yet seen acknowledged. */
  public static final int WINDOW = 64;

  /** The largest value or weight, chosen so that sums of weighted squares stay finite. */
  public static final double MAGNITUDE = 1e90;

  /** Connections to one listener, and those of them that have not yet shown the token. */
  public static final int CONNECTIONS = 20_000;

  public static final int STRANGERS = 2048;

  public static final int HANDSHAKE_SECONDS = 10;
  public static final int HEARTBEAT_SECONDS = 2;

  /** A connection that carries nothing for this long is dead. */
  public static final int SILENCE_SECONDS = 30;

  private Limits() {}

  /** Whether a measure or parameter may have this name: it must print safely on one line. */
  public static boolean isName(String name) {
    return !name.isBlank()
        && name.length() <= NAME_LENGTH
        && name.chars().noneMatch(Character::isISOControl);
  }
}
