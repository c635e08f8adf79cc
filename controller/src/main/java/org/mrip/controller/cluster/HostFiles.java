package org.mrip.controller.cluster;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.mrip.controller.config.Fingerprint;

/** What a {@link HostPool} needs in order to compare its hosts' files with the run's. */
public interface HostFiles {
  /** Returns the options of a job, with the run's present fingerprint. */
  List<String> jobOptions();

  /**
   * Takes a host's fingerprint. Returns a label for the way in which it differs, or null if it does
   * not.
   */
  @Nullable String compare(String host, Fingerprint files);

  /** Notes that an engine runs on a host whose files differ in this way. */
  void assign(int engine, String variant);
}
