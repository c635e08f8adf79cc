/* Variates from the stream of AkRandomReal. */
#ifndef MRIP_AKAROA_DISTRIBUTIONS_H
#define MRIP_AKAROA_DISTRIBUTIONS_H

#include "../akaroa.H"

#ifdef __cplusplus
extern "C" {
#endif

real Uniform(real a, real b);

/* Both ends are included. */
long UniformInt(long a, long b);

real Exponential(real mean);

#ifdef __cplusplus
}
#endif

#endif
