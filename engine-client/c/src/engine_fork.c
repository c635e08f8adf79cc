/* Detects the use of an engine in a forked child, which would repeat its parent's random numbers and lose
 * its own observations. The child tells the parent through shared memory, since a parent may ignore how its
 * children exit. */
#undef _POSIX_C_SOURCE /* It hides MAP_ANON. */
#ifndef _DEFAULT_SOURCE
#define _DEFAULT_SOURCE
#endif

#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

#include "internal.h"

static const char MESSAGE[] =
    "an engine or one of its streams was used in a forked child, which would repeat random numbers and lose "
    "observations; use them only in the process that connected, and run in parallel with mrip run -n N";

int mrip_forked;

static mrip_engine *open_engine;
static volatile char *used_in_child;

static void enter_child(void) {
  if (!open_engine) return;
  mrip_forked = 1;
  open_engine->calls_left = 0;
  mrip_disable_fast_observing(open_engine);
}

void mrip_watch_forks(mrip_engine *engine) {
  if (!used_in_child) {
    void *shared = mmap(NULL, 1, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANON, -1, 0);
    if (shared == MAP_FAILED || pthread_atfork(NULL, NULL, enter_child)) mrip_out_of_memory();
    used_in_child = shared;
  }
  open_engine = engine;
}

void mrip_refuse_child(void) {
  *used_in_child = 1;
  fprintf(stderr, "mrip: %s\n", MESSAGE);
  _exit(EXIT_FAILURE); /* The exit handlers and the buffered output are the parent's. */
}

void mrip_check_forks(void) {
  if (mrip_forked) mrip_refuse_child();
  if (open_engine && *used_in_child) {
    mrip_channel *channel = &open_engine->channel;
    open_engine = NULL;
    fprintf(stderr, "mrip: %s\n", MESSAGE);
    channel->queued = 0; /* This data may have come from the child. */
    channel->stopped = 1; /* A lost connection needs no second message. */
    mrip_channel_call(channel, MRIP_FAIL, 0, MESSAGE, sizeof MESSAGE - 1);
    fflush(NULL);
    _exit(EXIT_FAILURE); /* This may be inside an exit handler, which must not call exit. */
  }
}
