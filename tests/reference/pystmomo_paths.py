"""The time that pystmomo takes to fit Poisson Lee-Carter and simulate it, for each sex.

It needs an environment of its own. benchmarks/poisson_lee_carter.py runs it.
"""

import json
import sys
import time
import timeit

import numpy as np
import pystmomo

job = json.load(sys.stdin)
deaths, exposures, years = (np.array(job[name]) for name in ("deaths", "exposures", "years"))


def forecast():
    rates = []
    for dying, exposed in zip(deaths, exposures, strict=True):
        fit = pystmomo.lc().fit(dying.T, exposed.T, ages=np.arange(dying.shape[1]), years=years)
        paths = pystmomo.simulate(fit, job["paths"], job["horizon"], seed=1)
        rates.append(paths.rates)
    return rates


seconds = np.median(timeit.repeat(forecast, timer=time.process_time, number=1, repeat=job["runs"]))
last_year = [np.median(rates[:, -1], axis=-1).tolist() for rates in forecast()]
print(json.dumps({"seconds": seconds, "median_rates": last_year}))
