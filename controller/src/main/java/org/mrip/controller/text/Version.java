package org.mrip.controller.text;

/** The version of mrip, which results and journals record. */
public final class Version {
  public static final String CURRENT = "0.2.0";

  /** The release whose results and journals do not record a version. */
  public static final String FIRST = "0.1.0";

  private Version() {}
}
