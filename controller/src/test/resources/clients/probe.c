/* Exercises the C client in the way that its argument names. probe.py and Probe.java do the same. */
#include <math.h>
#include <mrip.h>
#include <stdio.h>
#include <string.h>
#include <time.h>

int main(int argc, char **argv) {
  mrip_engine *engine = mrip_connect();
  if (!engine || argc < 2) return 1;
  const char *mode = argv[1];
  mrip_stream *random = mrip_get_stream(engine, "d\xc3\xa9lai");
  mrip_measure *plain = mrip_get_measure(engine, "plain");
  mrip_measure *weighted = mrip_get_measure(engine, "weighted");
  mrip_level *level = mrip_get_level(engine, "level");
  double shift = mrip_parameter(engine, "shift", 0);
  printf("%d %s %lld\n", mrip_id(engine), mrip_text_parameter(engine, "label", "none"), (long long)mrip_bits(random));
  for (int i = 1; mrip_running(engine) && (i <= 20011 || strcmp(mode, "finite") != 0); i++) {
    double u = mrip_uniform(random);
    if (u < 0.1) mrip_regenerate(engine);
    mrip_observe(plain, i == 5003 && strcmp(mode, "nan") == 0 ? NAN : shift + u);
    mrip_observe_weighted(weighted, u, mrip_uniform(random));
    mrip_set_level(level, i == 5003 && strcmp(mode, "backwards") == 0 ? 0 : i + u, u);
    if (strcmp(mode, "slow") == 0) nanosleep(&(struct timespec){i < 3 ? 0 : 600, 0}, NULL);
  }
  return mrip_close(engine);
}
