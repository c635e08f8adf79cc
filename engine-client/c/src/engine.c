/* Connecting, reading parameters, deciding when to send, and stopping. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "internal.h"

enum {
  VERSION = 1,
  /* Data is sent whenever the run has grown by 1/128, so early observations are sent at once. */
  SPACING_DIVISOR = 128,
  MAX_CALLS_PER_POLL = 2048
};

/* mrip_running adjusts calls_per_poll so that it polls the socket about this often. */
static const double POLL_SECONDS = 0.001;

typedef struct {
  mrip_named named;
  char value[];
} text_parameter;

static void free_list(mrip_named *list) {
  while (list) {
    mrip_named *next = list->next;
    free(list->name);
    free(list);
    list = next;
  }
}

mrip_named *mrip_list_find(mrip_named *list, const char *name) {
  while (list && strcmp(list->name, name) != 0) list = list->next;
  return list;
}

void *mrip_list_add(mrip_named **list, const char *name, size_t bytes) {
  mrip_named *named = mrip_allocate(bytes);
  named->name = strcpy(mrip_allocate(strlen(name) + 1), name);
  named->next = *list;
  *list = named;
  return named;
}

mrip_engine *mrip_connect(void) {
  const char *path = getenv("MRIP_BRIDGE");
  const char *id = getenv("MRIP_ENGINE");
  uint32_t version = VERSION;
  mrip_engine *engine;
  if (!path || !id) {
    fputs("mrip: no controller; start this program with: mrip run -- COMMAND\n", stderr);
    return NULL;
  }
  engine = mrip_allocate(sizeof *engine);
  engine->id = atoi(id);
  engine->calls_per_poll = 1;
  if (!mrip_channel_open(&engine->channel, path) ||
      !mrip_channel_call(&engine->channel, MRIP_HELLO, (uint32_t)engine->id, &version, sizeof version)) {
    mrip_channel_close(&engine->channel);
    free(engine);
    return NULL;
  }
  memcpy(&engine->resolution, engine->channel.reply, 4);
  memcpy(&engine->cycles, engine->channel.reply + 4, 4);
  memcpy(&engine->terminating, engine->channel.reply + 8, 4);
  mrip_watch_forks(engine);
  return engine;
}

int mrip_close(mrip_engine *engine) {
  mrip_named *measure;
  int failed;
  if (!engine) return 1;
  if (!mrip_forked) { /* A child frees its copy, and leaves the connection to its parent. */
    for (measure = engine->measures; measure; measure = measure->next) mrip_end_block((mrip_measure *)measure);
    mrip_channel_call(&engine->channel, MRIP_CLOSE, 0, "", 0);
  }
  mrip_watch_forks(NULL);
  failed = engine->channel.failed;
  mrip_channel_close(&engine->channel);
  free_list(engine->measures);
  free_list(engine->streams);
  free_list(engine->texts);
  free(engine);
  return failed;
}

static void poll_for_stop(mrip_engine *engine) {
  struct timespec clock;
  double now;
  clock_gettime(CLOCK_MONOTONIC, &clock);
  now = (double)clock.tv_sec + 1e-9 * (double)clock.tv_nsec;
  if (now - engine->last_poll > POLL_SECONDS) {
    engine->calls_per_poll = engine->calls_per_poll / 16 + 1;
  } else if (engine->calls_per_poll < MAX_CALLS_PER_POLL) {
    engine->calls_per_poll *= 2;
  }
  engine->last_poll = now;
  engine->calls_left = engine->calls_per_poll;
  mrip_channel_poll(&engine->channel);
}

int mrip_running(mrip_engine *engine) {
  if (engine->terminating && engine->observations > engine->replication_start) {
    engine->replication_start = engine->observations;
    mrip_channel_call(&engine->channel, MRIP_NEXT, 0, "", 0);
    mrip_reset_levels(engine);
    mrip_restart_streams(engine);
  }
  if (--engine->calls_left <= 0) poll_for_stop(engine);
  return !engine->channel.stopped;
}

int mrip_id(const mrip_engine *engine) { return engine->id; }

void mrip_count(mrip_engine *engine, uint64_t observations) {
  engine->observations += observations;
  if (engine->observations >= engine->next_sync) {
    engine->next_sync = engine->observations + engine->observations / SPACING_DIVISOR + 1;
    /* The bridge delays its reply while the engine is too far ahead of the controller. */
    mrip_channel_call(&engine->channel, MRIP_SYNC, 0, "", 0);
  }
}

double mrip_parameter(mrip_engine *engine, const char *name, double fallback) {
  mrip_channel *channel = &engine->channel;
  if (mrip_channel_call(channel, MRIP_NUMBER, 0, name, strlen(name)) && channel->reply_length > 0) {
    memcpy(&fallback, channel->reply, sizeof fallback);
  }
  return fallback;
}

const char *mrip_text_parameter(mrip_engine *engine, const char *name, const char *fallback) {
  mrip_channel *channel = &engine->channel;
  text_parameter *text = (text_parameter *)mrip_list_find(engine->texts, name);
  if (!text && mrip_channel_call(channel, MRIP_TEXT, 0, name, strlen(name)) && channel->reply_length > 0) {
    text = mrip_list_add(&engine->texts, name, sizeof *text + channel->reply_length);
    strcpy(text->value, channel->reply + 1); /* Skip the "=" that marks the parameter as set. */
  }
  return text ? text->value : fallback;
}
