"""The IRR of 100,000 solar cash flows, each root proved the only one, against a pyxirr loop."""

import sys

import numpy as np
import pyxirr

from benchmarks.timing import best_seconds, report
from pvvalue_xl import irr

FLOWS = 100_000


def main() -> bool:
    random, years = np.random.default_rng(0), np.arange(31)
    size_w, growth = random.uniform(3000, 12_000, (FLOWS, 1)), random.uniform(0, 0.04, (FLOWS, 1))
    first_savings = (
        size_w * random.uniform(1.1, 1.8, (FLOWS, 1)) * random.uniform(0.1, 0.35, (FLOWS, 1))
    )
    flows = first_savings * (1 + growth) ** (years - 1) * (1 - 0.005 * years)
    flows[:, 0] = -size_w[:, 0] * random.uniform(2, 4, FLOWS)
    flows[:, 16] -= size_w[:, 0] * random.uniform(0.35, 0.75, FLOWS)
    lists = flows.tolist()
    theirs_s = best_seconds(lambda: [pyxirr.irr(each) for each in lists], 3)
    ours_s = best_seconds(lambda: irr(flows), 3)
    assert np.allclose(irr(flows), np.array([pyxirr.irr(each) for each in lists], float), atol=1e-7)
    print(f"pyxirr {theirs_s:.3f} s; ours {ours_s:.3f} s")
    return report("Times faster", theirs_s / ours_s, at_least=2)


if __name__ == "__main__":
    sys.exit(not main())
