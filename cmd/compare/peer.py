"""Times one solve by POT. Its cost matrix is built before the clock starts."""

import json
import sys
import time
import warnings

import numpy as np
import ot


def read_side(path: str, kind: str) -> tuple[np.ndarray, np.ndarray]:
    """Returns the points that have mass, and their shares of it."""
    table = np.loadtxt(path, delimiter=",", skiprows=int(kind == "cloud"), ndmin=2)
    if kind == "cloud":
        points, weights = table[:, :-1], table[:, -1]
    else:
        points, weights = np.indices(table.shape).reshape(2, -1).T / max(table.shape), table.ravel()
    return points[weights > 0], weights[weights > 0] / weights.sum()


def main(request: dict) -> dict:
    if request["kind"] == "matrix":
        costs = np.loadtxt(request["source"], delimiter=",")
        a, b = ot.unif(costs.shape[0]), ot.unif(costs.shape[1])
    else:
        x, a = read_side(request["source"], request["kind"])
        y, b = read_side(request["target"], request["kind"])
        costs = np.ascontiguousarray(ot.dist(x, y, metric=request["cost"] or "sqeuclidean"))
    steps = 0
    began = time.perf_counter()
    if request["method"] == "emd":
        plan = ot.emd(a, b, costs, numItermax=2**31 - 1)
    else:
        # POT stops on the L2 error. This threshold leaves its L1 error at or a little above ours.
        threshold = 1.5 * request["tolerance"] / np.sqrt(len(b))
        plan, log = ot.sinkhorn(a, b, costs, request["epsilon"], method=request["method"],
                                numItermax=request["sweeps"], stopThr=threshold, log=True)
        steps = log["niter"] + 1
    seconds = time.perf_counter() - began
    versions = f"POT {ot.__version__} on NumPy {np.__version__}"
    return {"versions": versions, "seconds": seconds, "cost": float((plan * costs).sum()), "steps": steps}


warnings.simplefilter("ignore")
json.dump(main(json.loads(sys.argv[1])), sys.stdout)
