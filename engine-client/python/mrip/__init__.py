"""Lets mrip decide how long a simulation runs.

    with mrip.Engine.connect() as engine:
        wait = engine.measure("wait")
        arrivals = engine.random("arrivals")
        while engine.running():
            wait.observe(next_wait(arrivals))

Start the program with `mrip run -- python3 PROGRAM`.
"""

from ._channel import EngineError
from ._engine import Engine
from ._measures import Level, Measure

__all__ = ["Engine", "EngineError", "Level", "Measure"]
