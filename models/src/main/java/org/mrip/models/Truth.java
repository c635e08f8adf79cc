package org.mrip.models;

/**
 * The exact theoretical values for a measure.
 *
 * @param mean the steady-state mean
 * @param varianceConstant the limit of n × Var(mean of n observations), or NaN if it is not known
 */
public record Truth(double mean, double varianceConstant) {
  public static Truth of(double mean) {
    return new Truth(mean, Double.NaN);
  }
}
