/* Akaroa2's functions, on one engine that connects at first use and closes at exit. */
#include "akaroa.H"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#include "akaroa/ak_message.H"
#include "internal.h"

enum { MAX_PARAMETERS = 4096 };

static mrip_engine *engine;
static mrip_stream *stream;
static mrip_measure *parameters[MAX_PARAMETERS];
static int declared;
static int auto_exit_disabled;

/* Destructors that run later may still call this library, so the engine is stopped but not freed. */
static void finish(void) {
  int i;
  if (mrip_forked) return; /* A child inherits this exit handler, but the engine is its parent's. */
  for (i = 0; i < declared; i++) mrip_end_block(parameters[i]);
  mrip_channel_call(&engine->channel, MRIP_CLOSE, 0, "", 0);
  engine->channel.stopped = 1;
  auto_exit_disabled = 1;
}

static void start(void) {
  engine = mrip_connect();
  if (!engine) exit(EXIT_FAILURE);
  stream = mrip_get_stream(engine, "akaroa");
  atexit(finish);
}

void AkDeclareParameters(int n) {
  if (!engine) start();
  if (n < 1 || n > MAX_PARAMETERS) {
    AkMessage("mrip: AkDeclareParameters(%d) needs 1 to %d parameters", n, MAX_PARAMETERS);
    exit(EXIT_FAILURE);
  }
  for (; declared < n; declared++) {
    char name[16];
    sprintf(name, "%d", declared + 1);
    parameters[declared] = mrip_get_measure(engine, name);
  }
}

void AkParamObservation(int i, real x) {
  if (!declared) AkDeclareParameters(1);
  if (i < 1 || i > declared) {
    AkMessage("mrip: parameter %d was observed, but AkDeclareParameters allows 1 to %d", i, declared);
    exit(EXIT_FAILURE);
  }
  mrip_observe(parameters[i - 1], x);
  /* In a terminating run, calling mrip_running would end the replication. */
  if (!auto_exit_disabled && (engine->terminating ? engine->channel.stopped : !mrip_running(engine))) {
    auto_exit_disabled = 1; /* Exit handlers may observe again. */
    exit(engine->channel.failed);
  }
}

void AkObservation(real x) { AkParamObservation(1, x); }

int AkSimulationOver(void) {
  if (!engine) start();
  auto_exit_disabled = 1;
  return !mrip_running(engine);
}

real AkRandomReal(void) {
  if (!engine) start();
  return ((double)(mrip_bits(stream) >> 12) + 0.5) * 0x1p-52;
}

unsigned long AkRandom(void) {
  unsigned long drawn;
  if (!engine) start();
  drawn = (unsigned long)(mrip_bits(stream) >> 33);
  return drawn ? drawn : 1; /* Programs take its logarithm. Drawing again would shift all later numbers. */
}

void AkMessage(const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  vfprintf(stderr, format, arguments);
  va_end(arguments);
  fputc('\n', stderr);
}
