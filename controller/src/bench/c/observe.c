/* Times a loop with and without mrip_observe, and prints what the call adds. */
#include <mrip.h>
#include <stdio.h>
#include <time.h>

enum { ROUNDS = 9, COUNT = 50000000 };

static double now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return 1e9 * (double)time.tv_sec + (double)time.tv_nsec;
}

int main(void) {
  mrip_engine *engine = mrip_connect();
  if (!engine) return 1;
  mrip_measure *x = mrip_get_measure(engine, "x");
  mrip_stream *stream = mrip_get_stream(engine, "x");
  static double values[4096];
  for (int i = 0; i < 4096; i++) values[i] = mrip_uniform(stream);
  double sum = 0;
  for (int round = 0; round < ROUNDS; round++) {
    double start = now();
    for (int i = 0; i < COUNT; i++) sum += values[i & 4095];
    double middle = now();
    for (int i = 0; i < COUNT; i++) mrip_observe(x, values[i & 4095]);
    printf("%g %g\n", (middle - start) / COUNT, (now() - middle) / COUNT);
  }
  return mrip_close(engine) || sum < 0;
}
