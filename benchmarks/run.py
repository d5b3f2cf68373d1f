"""`make bench`: time each case beside its peers, and print the tables of the manual."""

import argparse
import os
import platform
import sys

import numpy as np

from builds import beside_the_releases, builds
from custom import custom
from fit_command import fit_command
from reading import reading
from scaling import scaling
from timing import compare, header, interleaved
from weibull_regression import weibull_regression


def fits(repeats):
    """Each fit beside its peers, once they are seen to give the same answer."""
    from fits import CASES  # only this part needs those packages

    header("Case", "mlelab", "Peers", "Ratio to the fastest", "Target")
    for make in CASES:
        case = make()
        answer, within = case.ours()
        for name, peer in case.peers.items():
            if not (np.abs(peer() - answer) < within).all():
                sys.exit(f"{case.name}: {name} gives another answer, so is no peer")
        seconds = interleaved({"mlelab": case.ours, **case.peers}, repeats)
        compare(case.name, seconds, case.target)


# Each part of the benchmarks, and how many times it runs each contender.
PARTS = {
    "fits": (fits, 5),
    "custom": (custom, 5),
    "weibull-regression": (weibull_regression, 5),
    "scaling": (scaling, 3),
    "reading": (reading, 3),
    "start-up": (fit_command, 5),
    "builds": (builds, 3),
    "release": (beside_the_releases, 3),
}


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=PARTS, help="run one part")
    parser.add_argument("--repeats", type=int, help="runs of each contender")
    arguments = parser.parse_args()
    python = platform.python_version()
    print(f"{os.cpu_count()} cores, Python {python}, NumPy {np.__version__}")
    for name, (part, repeats) in PARTS.items():
        if arguments.only in (None, name):
            part(arguments.repeats or repeats)


if __name__ == "__main__":
    main()
