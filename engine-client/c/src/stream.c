/* Random streams: xoshiro256++ (Blackman and Vigna 2021), from a state that the bridge computes. */
#include <string.h>

#include "internal.h"

struct mrip_stream {
  mrip_named named;
  uint64_t state[4];
};

static uint64_t rotated(uint64_t x, int bits) { return x << bits | x >> (64 - bits); }

static void restart(mrip_channel *channel, mrip_stream *stream) {
  if (mrip_channel_call(channel, MRIP_STREAM, 0, stream->named.name, strlen(stream->named.name))) {
    memcpy(stream->state, channel->reply, sizeof stream->state);
  }
}

void mrip_restart_streams(mrip_engine *engine) {
  mrip_named *named;
  for (named = engine->streams; named; named = named->next) restart(&engine->channel, (mrip_stream *)named);
}

mrip_stream *mrip_get_stream(mrip_engine *engine, const char *name) {
  mrip_stream *stream = (mrip_stream *)mrip_list_find(engine->streams, name);
  if (stream) return stream;
  stream = mrip_list_add(&engine->streams, name, sizeof *stream);
  stream->state[0] = 1; /* After an error, a rejection loop must still get numbers that vary. */
  restart(&engine->channel, stream);
  return stream;
}

uint64_t mrip_bits(mrip_stream *stream) {
  uint64_t a = stream->state[0], b = stream->state[1], c = stream->state[2], d = stream->state[3];
  if (mrip_forked) {
    mrip_refuse_child();
    return 0; /* It is not reached, but it spares the usual path from saving registers. */
  }
  stream->state[0] = a ^ b ^ d;
  stream->state[1] = a ^ b ^ c;
  stream->state[2] = a ^ c ^ b << 17;
  stream->state[3] = rotated(b ^ d, 45);
  return rotated(a + d, 23) + a;
}

double mrip_uniform(mrip_stream *stream) { return (double)(mrip_bits(stream) >> 11) * 0x1p-53; }
