"""Times one level of shaking in a process of its own: FILE SAMPLES SHAKING."""

import json
import resource
import sys
from pathlib import Path

from analysis.engine.scenario import assess
from analysis.results.assessment import assess_state
from analysis.results.distributions import figures
from analysis.results.options import Earthquake
from buildings.file.compile import engine_building

from .work import checked, timed

building = checked(json.loads(Path(sys.argv[1]).read_text()))
options = Earthquake(samples=int(sys.argv[2]), intensity=float(sys.argv[3]))
results = []


def repair_cost() -> None:
    """What pelicun is asked for too."""
    found = assess(engine_building(building), options.intensity, options.settings)
    results.append(figures(found.building.direct))


times = {"first": timed(repair_cost, 1), "seconds": timed(repair_cost, 9)}
times["whole"] = timed(lambda: assess_state(building, options), 9)
memory = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
print(json.dumps({**times, "memory": memory, **results[0]}))
