/* An M/M/1 queue, whose mean wait is 4 at load 0.8. */
#include <math.h>
#include <mrip.h>

static double exponential(mrip_stream *stream) { return -log(1 - mrip_uniform(stream)); }

int main(void) {
  mrip_engine *engine = mrip_connect();
  if (!engine) return 1;
  mrip_measure *waits = mrip_get_measure(engine, "wait");
  mrip_stream *arrivals = mrip_get_stream(engine, "arrivals");
  mrip_stream *services = mrip_get_stream(engine, "services");
  double load = mrip_parameter(engine, "load", 0.8);
  double wait = 0;
  while (mrip_running(engine)) {
    if (wait == 0) mrip_regenerate(engine);
    mrip_observe(waits, wait);
    wait = fmax(0, wait + exponential(services) - exponential(arrivals) / load);
  }
  return mrip_close(engine);
}
