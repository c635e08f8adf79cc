package org.mrip.controller.text;

/** Quotes arguments for a POSIX shell. */
public final class Shell {
  private Shell() {}

  public static String quote(String word) {
    return word.matches("[\\w%+,./:=@-]+") ? word : "'" + word.replace("'", "'\\''") + "'";
  }
}
