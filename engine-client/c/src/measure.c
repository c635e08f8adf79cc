/* Measures and levels. Values are summed into blocks here, so that little is sent to the bridge. */
#include <float.h>
#include <string.h>

#include "internal.h"

/* Each addition to a sum must wait for the previous one, so several sums are used in rotation. */
enum { LANES = 4 };

enum mode { IGNORED, AS_BLOCKS, AS_VALUES };

static const double MAX_MAGNITUDE = 1e90;

/* The body of MRIP_BLOCK. Its sums are of weight * (value - origin). */
typedef struct {
  uint64_t count, points;
  double first_weight, first_sum, last_weight, last_sum;
  double weight, origin, sum, squares;
} block;

struct mrip_level {
  mrip_measure *measure;
  int started;
  double last_time, last_value;
};

struct mrip_measure {
  mrip_named named;
  uint64_t left;     /* Observations until the block is full. */
  double fast_limit; /* Larger magnitudes are sent singly. It is -1 for AS_VALUES, and in a forked child. */
  double sums[LANES], squares[LANES];
  block open; /* Until the block ends, its weight counts only the weighted observations. */
  uint64_t weighted, size, sent;
  uint32_t number, mode;
  mrip_engine *engine;
  mrip_level level;
};

static double total(const double *lanes) { return (lanes[0] + lanes[1]) + (lanes[2] + lanes[3]); }

static double weight_so_far(const mrip_measure *m) {
  return (double)(m->size - m->left - m->weighted) + m->open.weight;
}

void mrip_end_block(mrip_measure *m) {
  double origin = m->open.origin;
  uint64_t count = m->size - m->left;
  if (count == 0) return;
  m->open.count = count;
  m->open.weight = weight_so_far(m);
  m->open.sum = total(m->sums);
  m->open.squares = total(m->squares);
  mrip_channel_queue(&m->engine->channel, MRIP_BLOCK, m->number, &m->open, sizeof m->open);
  memset(m->sums, 0, sizeof m->sums);
  memset(m->squares, 0, sizeof m->squares);
  memset(&m->open, 0, sizeof m->open);
  m->open.origin = origin;
  m->weighted = 0;
  m->sent += count;
  if (m->sent == m->size * m->engine->resolution) m->size *= 2;
  m->left = m->size;
  mrip_count(m->engine, count);
}

/* Sends numbers to the bridge without summing them. If they are invalid, the bridge fails the run. */
static void send_raw(mrip_measure *m, int request, const double *numbers, size_t count) {
  if (mrip_forked) mrip_refuse_child();
  if (m->mode == IGNORED) return;
  mrip_end_block(m);
  mrip_channel_queue(&m->engine->channel, request, m->number, numbers, count * sizeof *numbers);
  if (m->mode == AS_BLOCKS || request == MRIP_LEVELS) m->engine->next_sync = 0;
  mrip_count(m->engine, 1);
}

mrip_measure *mrip_get_measure(mrip_engine *engine, const char *name) {
  mrip_measure *m = (mrip_measure *)mrip_list_find(engine->measures, name);
  if (m) return m;
  m = mrip_list_add(&engine->measures, name, sizeof *m);
  m->engine = engine;
  m->level.measure = m;
  m->number = engine->measure_count++;
  m->size = m->left = 1;
  if (mrip_channel_call(&engine->channel, MRIP_MEASURE, 0, name, strlen(name))) {
    memcpy(&m->mode, engine->channel.reply, sizeof m->mode);
  }
  m->fast_limit = m->mode == AS_VALUES ? -1 : MAX_MAGNITUDE;
  return m;
}

void mrip_disable_fast_observing(mrip_engine *engine) {
  mrip_named *named;
  for (named = engine->measures; named; named = named->next) ((mrip_measure *)named)->fast_limit = -1;
}

void mrip_observe(mrip_measure *m, double value) {
  double offset = value - m->open.origin;
  if (!(value <= m->fast_limit && -value <= m->fast_limit)) {
    const double single[1] = {value};
    send_raw(m, MRIP_VALUES, single, 1);
    return;
  }
  m->sums[m->left % LANES] += offset;
  m->squares[m->left % LANES] += offset * offset;
  if (--m->left == 0) {
    mrip_end_block(m);
    if (offset != 0) m->open.origin = value;
  }
}

void mrip_observe_weighted(mrip_measure *m, double value, double weight) {
  double offset = value - m->open.origin;
  if (!(value <= m->fast_limit && -value <= m->fast_limit && weight >= 0 && weight <= MAX_MAGNITUDE)) {
    const double pair[2] = {value, weight};
    send_raw(m, MRIP_WEIGHTED, pair, 2);
    return;
  }
  m->sums[m->left % LANES] += weight * offset;
  m->squares[m->left % LANES] += weight * offset * offset;
  m->open.weight += weight;
  m->weighted++;
  if (--m->left == 0) {
    mrip_end_block(m);
    if (weight > 0) m->open.origin = value;
  }
}

mrip_level *mrip_get_level(mrip_engine *engine, const char *name) {
  return &mrip_get_measure(engine, name)->level;
}

void mrip_set_level(mrip_level *level, double time, double value) {
  double earliest = level->started ? level->last_time : -DBL_MAX;
  if (!(time >= earliest && time <= DBL_MAX && value >= -DBL_MAX && value <= DBL_MAX)) {
    const double changes[4] = {level->last_time, level->last_value, time, value};
    send_raw(level->measure, MRIP_LEVELS, changes + (level->started ? 0 : 2), level->started ? 4 : 2);
    return;
  }
  if (level->started) mrip_observe_weighted(level->measure, level->last_value, time - level->last_time);
  level->started = 1;
  level->last_time = time;
  level->last_value = value;
}

void mrip_reset_levels(mrip_engine *engine) {
  mrip_named *named;
  for (named = engine->measures; named; named = named->next) ((mrip_measure *)named)->level.started = 0;
}

void mrip_regenerate(mrip_engine *engine) {
  mrip_named *named;
  if (mrip_forked) mrip_refuse_child();
  for (named = engine->cycles ? engine->measures : NULL; named; named = named->next) {
    mrip_measure *m = (mrip_measure *)named;
    if (m->mode == AS_VALUES) mrip_channel_queue(&engine->channel, MRIP_REGENERATE, 0, "", 0);
    m->open.last_weight = weight_so_far(m);
    m->open.last_sum = total(m->sums);
    if (m->open.points++ == 0) {
      m->open.first_weight = m->open.last_weight;
      m->open.first_sum = m->open.last_sum;
    }
  }
}
