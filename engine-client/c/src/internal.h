/* Declarations shared by the client's files. docs/protocol.md describes the local channel. */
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
  MRIP_NEXT,
  MRIP_FAIL
};

enum { MRIP_BUFFER = 65536 };

/* The socket to the bridge, with the queued requests and the last reply. */
typedef struct {
  int socket; /* -1 once it is closed. */
  int stopped;
  int failed;
  size_t queued;
  size_t reply_length;
  char *reply;
  char out[MRIP_BUFFER];
} mrip_channel;

/* A linked-list node. It is the first member of each measure, stream and text parameter. */
typedef struct mrip_named {
  struct mrip_named *next;
  char *name;
} mrip_named;

struct mrip_engine {
  int calls_left; /* Calls of mrip_running until it next polls for a stop request. */
  int calls_per_poll;
  double last_poll;
  int id;
  uint32_t resolution;
  uint32_t cycles;
  uint32_t terminating;
  uint64_t replication_start; /* The observation count when this replication began. */
  uint32_t measure_count;
  uint64_t observations;
  uint64_t next_sync;
  mrip_named *measures;
  mrip_named *streams;
  mrip_named *texts;
  mrip_channel channel;
};

void mrip_out_of_memory(void);
void *mrip_allocate(size_t bytes);
int mrip_channel_open(mrip_channel *channel, const char *path);
void mrip_channel_close(mrip_channel *channel);

/* Queues a request that has no reply. */
void mrip_channel_queue(mrip_channel *channel, int request, uint32_t subject, const void *body, size_t length);

/* Sends the queued requests and then this one, and waits for the reply. Returns whether it succeeded. */
int mrip_channel_call(mrip_channel *channel, int request, uint32_t subject, const void *body, size_t length);

/* Reads a stop request if one has arrived, without waiting. */
void mrip_channel_poll(mrip_channel *channel);

mrip_named *mrip_list_find(mrip_named *list, const char *name);
void *mrip_list_add(mrip_named **list, const char *name, size_t bytes);

/* Counts observations that have been queued, and sends them when they are due. */
void mrip_count(mrip_engine *engine, uint64_t observations);

/* Queues a measure's open block, unless it is empty. */
void mrip_end_block(mrip_measure *measure);

/* These prepare for the next replication of a terminating run. */
void mrip_reset_levels(mrip_engine *engine);
void mrip_restart_streams(mrip_engine *engine);

/* Whether this process was forked from one with an open engine. */
extern int mrip_forked;

/* Names the open engine, which forked children may not use. NULL says that it has been closed. */
void mrip_watch_forks(mrip_engine *engine);

/* Ends this forked child with an error, and makes its parent fail too. */
void mrip_refuse_child(void);

/* Exits with an error if this is a forked child, or if one has used the engine. */
void mrip_check_forks(void);

/* Sends every later observation down the slow path, so that the fast one need not test for a fork. */
void mrip_disable_fast_observing(mrip_engine *engine);

#endif
