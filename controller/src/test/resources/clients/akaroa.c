/* An Akaroa2 program, as C and as C++, that polls. The headers are in an unusual order on purpose. */
#include <akaroa/ak_message.H>
#include <akaroa/distributions.H>

#include <akaroa.H>

int main(void) {
  AkDeclareParameters(5);
  while (!AkSimulationOver()) {
    AkObservation(Uniform(2, 6));
    AkParamObservation(2, (real)UniformInt(-1, 4));
    AkParamObservation(3, Exponential(3));
    AkParamObservation(4, AkRandomReal());
    AkParamObservation(5, (real)AkRandom() / 0x7fffffff);
  }
  AkMessage("over after %d parameters", 5);
  return 0;
}
