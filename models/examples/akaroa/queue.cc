// An M/M/1 queue at load 0.8, written for Akaroa2. Parameter 1 is the wait (4), and 2 the response (5).
#include <akaroa.H>
#include <akaroa/distributions.H>

#include <algorithm>

int main() {
  AkDeclareParameters(2);
  for (real wait = 0;;) {
    real response = wait + Exponential(1);
    AkObservation(1, wait);
    AkObservation(2, response);
    wait = std::max(0.0, response - Exponential(1.25));
  }
}
