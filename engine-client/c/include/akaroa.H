/* The interface of an Akaroa2 simulation, on top of mrip. Link with -lakaroa. */
#ifndef MRIP_AKAROA_H
#define MRIP_AKAROA_H

typedef double real;

#ifdef __cplusplus
extern "C" {
#endif

/* Declares n measures, named 1 to n. The default is one measure. */
void AkDeclareParameters(int n);

/* If the program has never called AkSimulationOver, these exit it once the run is over. */
void AkObservation(real x);
void AkParamObservation(int i, real x);

int AkSimulationOver(void);

/* A uniform real number in (0, 1), and a uniform integer from 1 to 0x7fffffff. */
real AkRandomReal(void);
unsigned long AkRandom(void);

#ifdef __cplusplus
}

extern "C++" {
inline void AkObservation(int i, real x) { AkParamObservation(i, x); }
}
#endif

#endif
