package org.mrip.engine;

import org.apache.logging.log4j.LogManager;

/** Logs through the Log4j API, which is started only when there is something to say. */
final class Log {
  private Log() {}

  static void warn(String text) {
    try {
      LogManager.getLogger(Engine.class).warn(text);
    } catch (NoClassDefFoundError absent) {
      // The single jar leaves the Log4j API to its host, which need not have it.
      System.getLogger(Engine.class.getName()).log(System.Logger.Level.WARNING, text);
    }
  }
}
