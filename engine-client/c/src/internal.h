/* What the client's files share. docs/protocol.md describes the local channel. */
#ifndef MRIP_INTERNAL_H
#define MRIP_INTERNAL_H

#include <stddef.h>

#include "mrip.h"

enum mrip_request {
  MRIP_HELLO,
  MRIP_MEASURE,
  MRIP_TEXT,
  MRIP_NUMBER,
  MRIP_STREAM,
  MRIP_VALUES,
  MRIP_WEIGHTED,
  MRIP_LEVELS,
  MRIP_BLOCK,
  MRIP_REGENERATE,
  MRIP_SYNC,
  MRIP_CLOSE,
  MRIP_NEXT
};

enum { MRIP_BUFFER = 65536 };

/* The socket to the bridge, with what waits to be sent and the last answer. */
typedef struct {
  int socket; /* -1 once it is lost. */
  int stopped;
  int failed;
  size_t waiting;
  size_t answer_length;
  char *answer;
  char out[MRIP_BUFFER];
} mrip_channel;

/* The head of each thing that an engine hands out by name. */
typedef struct mrip_named {
  struct mrip_named *next;
  char *name;
} mrip_named;

struct mrip_engine {
  int calls_left; /* Of mrip_running, until it next looks for the stop. */
  int calls_between;
  double last_look;
  int id;
  uint32_t resolution;
  uint32_t cycles;
  uint32_t terminating;
  uint64_t replication_start; /* The observations before the replication under way. */
  uint32_t measure_count;
  uint64_t observations;
  uint64_t due;
  mrip_named *measures;
  mrip_named *streams;
  mrip_named *texts;
  mrip_channel channel;
};

void *mrip_allocate(size_t bytes);
int mrip_channel_open(mrip_channel *channel, const char *path);
void mrip_channel_close(mrip_channel *channel);

/* Queues a request that has no answer. */
void mrip_channel_post(mrip_channel *channel, int request, uint32_t subject, const void *body, size_t length);

/* Sends all that is queued and then this request. Returns whether its answer has come. */
int mrip_channel_ask(mrip_channel *channel, int request, uint32_t subject, const void *body, size_t length);

/* Takes the stop if it has come, without waiting. */
void mrip_channel_poll(mrip_channel *channel);

mrip_named *mrip_find(mrip_named *list, const char *name);
void *mrip_enlist(mrip_named **list, const char *name, size_t bytes);

/* Counts observations that have been queued, and sends them when they are due. */
void mrip_count(mrip_engine *engine, uint64_t observations);

/* Queues what a measure has added up and not yet sent. */
void mrip_end_block(mrip_measure *measure);

/* Make ready for the next replication of a terminating run. */
void mrip_reset_levels(mrip_engine *engine);
void mrip_restart_streams(mrip_engine *engine);

#endif
