"""Exercises the Python client in the way that its argument names, as probe.c does."""

import math
import sys
import time

import mrip

mode = sys.argv[1]
with mrip.Engine.connect() as engine:
    random = engine.random("délai")
    plain, weighted, level = engine.measure("plain"), engine.measure("weighted"), engine.level("level")
    shift = engine.parameter("shift", 0)
    bits = random.getrandbits(64)
    print(engine.id(), engine.parameter("label", "none"), bits - (bits >> 63 << 64))
    if mode == "bulk":
        import numpy

        values = numpy.random.default_rng(engine.seed("numpy")).permutation(100_000)
        numpy.random.seed(engine.seed("legacy", bits=32))
        plain.observe_all(values)
        weighted.observe_all(values.astype("float32")[::-1], values[::-1] % 2)
        engine.measure("level").observe_all(x / 2 for x in range(5))
    i = 1
    while mode != "bulk" and engine.running() and (i <= 20011 or mode != "finite"):
        u = random.random()
        if u < 0.1:
            engine.regenerate()
        plain.observe(math.nan if (i, mode) == (5003, "nan") else shift + u)
        weighted.observe(u, random.random())
        level.set(0 if (i, mode) == (5003, "backwards") else i + u, u)
        if mode == "slow" and i == 3:
            time.sleep(600)
        i += 1
