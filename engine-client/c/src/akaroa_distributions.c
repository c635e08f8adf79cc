/* Akaroa2's variates. They have a file of their own, so that a program may define these names itself. */
#include <stdint.h>
#include <string.h>

#include "akaroa/distributions.H"

/* The logarithm of a positive, normal number, so that a C program links without -lm. With
 * x = m 2^e and m near 1, ln x = e ln 2 + 2 (s + s^3/3 + s^5/5 + ...), where s = (m - 1)/(m + 1). */
static double logarithm(double x) {
  static const double INVERSE_ODD[] = {1.0 / 21, 1.0 / 19, 1.0 / 17, 1.0 / 15, 1.0 / 13, 1.0 / 11,
                                       1.0 / 9,  1.0 / 7,  1.0 / 5,  1.0 / 3,  1};
  const uint64_t root_half = 0x3fe6a09e667f3bcd;
  uint64_t bits;
  int64_t exponent;
  double m, s, series = 0;
  size_t i;
  memcpy(&bits, &x, sizeof bits);
  exponent = (int64_t)((bits + ((uint64_t)1 << 62) - root_half) >> 52) - 1024;
  bits -= (uint64_t)exponent << 52;
  memcpy(&m, &bits, sizeof m);
  s = (m - 1) / (m + 1);
  for (i = 0; i < sizeof INVERSE_ODD / sizeof *INVERSE_ODD; i++) series = series * (s * s) + INVERSE_ODD[i];
  return (double)exponent * 0.6931471805599453 + 2 * s * series;
}

real Uniform(real a, real b) { return a + (b - a) * AkRandomReal(); }

long UniformInt(long a, long b) {
  double steps = ((double)b - (double)a + 1) * AkRandomReal();
  long drawn = b <= a ? a : (long)((unsigned long)a + (unsigned long)steps);
  return drawn > b && b >= a ? b : drawn;
}

real Exponential(real mean) { return -mean * logarithm(AkRandomReal()); }
