/* The mrip client for C99 and C++.
 *
 *   mrip_engine *engine = mrip_connect();
 *   mrip_measure *wait = mrip_get_measure(engine, "wait");
 *   while (mrip_running(engine)) mrip_observe(wait, next_wait());
 *   mrip_close(engine);
 *
 * An engine is for one thread at a time. It owns the objects that it returns, and frees them when closed.
 * After an error it writes one line to stderr and stops running; it is still safe to call any function.
 * Only mrip_connect returns NULL. Running out of memory aborts.
 *
 * A forked child may not use its parent's engine, measures or streams. If it does, both processes print an
 * error and exit with status 1. It may call mrip_close, which then only frees its copy.
 */
#ifndef MRIP_H
#define MRIP_H

#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct mrip_engine mrip_engine;
typedef struct mrip_measure mrip_measure;
typedef struct mrip_level mrip_level;
typedef struct mrip_stream mrip_stream;

/* Joins the mrip run that started this program. If there is none, prints an error and returns NULL. */
mrip_engine *mrip_connect(void);

/* Sends the remaining data and frees the engine. Returns 0, or 1 if there has been an error. */
int mrip_close(mrip_engine *engine);

/* Whether the simulation should go on. It is cheap enough to call for every event.
 * Under --terminating, call it once between replications: after an observation it starts the next. */
int mrip_running(mrip_engine *engine);

/* This engine's number in the run, from 0. */
int mrip_id(const mrip_engine *engine);

/* The number or the text given as --set name=value, or else the fallback. */
double mrip_parameter(mrip_engine *engine, const char *name, double fallback);
const char *mrip_text_parameter(mrip_engine *engine, const char *name, const char *fallback);

/* The measure of this name, made on first use. Create every measure at the start. */
mrip_measure *mrip_get_measure(mrip_engine *engine, const char *name);
void mrip_observe(mrip_measure *measure, double value);

/* The estimate is the sum of weight * value over the sum of the weights. */
void mrip_observe_weighted(mrip_measure *measure, double value, double weight);

/* A quantity that holds its value between changes, and is averaged over time. */
mrip_level *mrip_get_level(mrip_engine *engine, const char *name);
void mrip_set_level(mrip_level *level, double time, double value);

/* Marks a regeneration point. Set levels for the present time first. */
void mrip_regenerate(mrip_engine *engine);

/* The random stream of this name, with the same numbers as in the Java and Python clients. */
mrip_stream *mrip_get_stream(mrip_engine *engine, const char *name);
uint64_t mrip_bits(mrip_stream *stream);

/* A number in [0, 1). */
double mrip_uniform(mrip_stream *stream);

#ifdef __cplusplus
}
#endif

#endif
