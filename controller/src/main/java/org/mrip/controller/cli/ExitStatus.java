package org.mrip.controller.cli;

import org.mrip.result.RunStatus;

/** The exit statuses. */
final class ExitStatus {
  static final int MET = 0;
  static final int FAILED = 1;
  static final int USAGE = 2;
  static final int UNMET = 3;
  static final int INTERRUPTED = 130;

  private ExitStatus() {}

  static int of(RunStatus status, boolean usageError) {
    return switch (status) {
      case CONVERGED -> MET;
      case UNMET -> UNMET;
      case INTERRUPTED -> INTERRUPTED;
      case FAILED -> usageError ? USAGE : FAILED;
    };
  }
}
