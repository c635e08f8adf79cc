package org.mrip.controller.text;

/** Keeps text as text in a POSIX shell's command. */
public final class Shell {
  private Shell() {}

  public static String quote(String word) {
    return word.matches("[\\w%+,./:=@-]+") ? word : "'" + word.replace("'", "'\\''") + "'";
  }
}
