/* An engine's life: connecting, parameters, the schedule of sends, and the stop. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "internal.h"

enum {
  VERSION = 1,
  /* Sends are 1/128 of the run apart, so each of a slow model's observations goes at once. */
  SPACING = 128,
  MOST_CALLS_BETWEEN_LOOKS = 2048
};

/* Calls that come faster than this make mrip_running look for the stop less often. */
static const double QUICK_SECONDS = 0.001;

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

mrip_named *mrip_find(mrip_named *list, const char *name) {
  while (list && strcmp(list->name, name) != 0) list = list->next;
  return list;
}

void *mrip_enlist(mrip_named **list, const char *name, size_t bytes) {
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
  engine->calls_between = 1;
  if (!mrip_channel_open(&engine->channel, path) ||
      !mrip_channel_ask(&engine->channel, MRIP_HELLO, (uint32_t)engine->id, &version, sizeof version)) {
    mrip_channel_close(&engine->channel);
    free(engine);
    return NULL;
  }
  memcpy(&engine->resolution, engine->channel.answer, 4);
  memcpy(&engine->cycles, engine->channel.answer + 4, 4);
  memcpy(&engine->terminating, engine->channel.answer + 8, 4);
  return engine;
}

int mrip_close(mrip_engine *engine) {
  mrip_named *measure;
  int failed;
  if (!engine) return 1;
  for (measure = engine->measures; measure; measure = measure->next) mrip_end_block((mrip_measure *)measure);
  mrip_channel_ask(&engine->channel, MRIP_CLOSE, 0, "", 0);
  failed = engine->channel.failed;
  mrip_channel_close(&engine->channel);
  free_list(engine->measures);
  free_list(engine->streams);
  free_list(engine->texts);
  free(engine);
  return failed;
}

static void look_for_stop(mrip_engine *engine) {
  struct timespec clock;
  double now;
  clock_gettime(CLOCK_MONOTONIC, &clock);
  now = (double)clock.tv_sec + 1e-9 * (double)clock.tv_nsec;
  if (now - engine->last_look > QUICK_SECONDS) {
    engine->calls_between = engine->calls_between / 16 + 1;
  } else if (engine->calls_between < MOST_CALLS_BETWEEN_LOOKS) {
    engine->calls_between *= 2;
  }
  engine->last_look = now;
  engine->calls_left = engine->calls_between;
  mrip_channel_poll(&engine->channel);
}

int mrip_running(mrip_engine *engine) {
  if (engine->terminating && engine->observations > engine->replication_start) {
    engine->replication_start = engine->observations;
    mrip_channel_ask(&engine->channel, MRIP_NEXT, 0, "", 0);
    mrip_reset_levels(engine);
    mrip_restart_streams(engine);
  }
  if (--engine->calls_left <= 0) look_for_stop(engine);
  return !engine->channel.stopped;
}

int mrip_id(const mrip_engine *engine) { return engine->id; }

void mrip_count(mrip_engine *engine, uint64_t observations) {
  engine->observations += observations;
  if (engine->observations >= engine->due) {
    engine->due = engine->observations + engine->observations / SPACING + 1;
    /* The answer is held back while the engine is too far ahead of the controller. */
    mrip_channel_ask(&engine->channel, MRIP_SYNC, 0, "", 0);
  }
}

double mrip_parameter(mrip_engine *engine, const char *name, double fallback) {
  mrip_channel *channel = &engine->channel;
  if (mrip_channel_ask(channel, MRIP_NUMBER, 0, name, strlen(name)) && channel->answer_length > 0) {
    memcpy(&fallback, channel->answer, sizeof fallback);
  }
  return fallback;
}

const char *mrip_text_parameter(mrip_engine *engine, const char *name, const char *fallback) {
  mrip_channel *channel = &engine->channel;
  text_parameter *text = (text_parameter *)mrip_find(engine->texts, name);
  if (!text && mrip_channel_ask(channel, MRIP_TEXT, 0, name, strlen(name)) && channel->answer_length > 0) {
    text = mrip_enlist(&engine->texts, name, sizeof *text + channel->answer_length);
    strcpy(text->value, channel->answer + 1); /* An equals sign tells an empty value from none. */
  }
  return text ? text->value : fallback;
}
