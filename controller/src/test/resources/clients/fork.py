"""A program whose forked child does what the argument says. The parent ignores how the child exits."""
import multiprocessing
import os
import sys

import mrip

action = sys.argv[1]
with mrip.Engine.connect() as engine:
    x, stream = engine.measure("x"), engine.random("x")
    draw, observe = stream.random, x.observe
    x.observe_all(draw() for _ in range(1000))
    if action == "pool":
        with multiprocessing.get_context("fork").Pool(1) as pool:
            x.observe(pool.apply(stream.uniform, (0, 1)))
    elif os.fork() == 0:
        if action == "draw":
            draw()
        if action == "observe":
            observe(1)
        if action == "exec":
            os.execlp("true", "true")
        sys.exit(0)
    else:
        os.wait()
    while engine.running():
        observe(draw())
