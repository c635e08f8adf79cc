"""A bank with two tellers in SimPy: M/M/2 at load 0.8, whose mean wait is 16/9.

The lines for mrip are marked.
"""

import random

import simpy

import mrip  # mrip


def customer(env, tellers, waits):
    arrived = env.now
    with tellers.request() as request:
        yield request
        waits.observe(env.now - arrived)  # mrip
        yield env.timeout(random.expovariate(1))


def arrivals(env, tellers, waits):
    while True:
        yield env.timeout(random.expovariate(1.6))
        env.process(customer(env, tellers, waits))


with mrip.Engine.connect() as engine:  # mrip
    random.seed(engine.seed("bank"))  # mrip
    env = simpy.Environment()
    env.process(arrivals(env, simpy.Resource(env, capacity=2), engine.measure("wait")))  # mrip
    closing = env.event()
    engine.on_stop(closing.succeed)  # mrip
    env.run(until=closing)
