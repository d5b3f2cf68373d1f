"""Time several contenders fairly, and print the results as Markdown tables."""

from statistics import median
from time import perf_counter, sleep


def interleaved(contenders, repeats):
    """Median seconds for each. They take turns, so a slow spell falls on all alike."""
    times = {name: [] for name in contenders}
    for _ in range(repeats):
        for name, run in contenders.items():
            sleep(0.5)  # lets the last contender's worker threads stop spinning
            began = perf_counter()
            run()
            times[name].append(perf_counter() - began)
    return {name: median(values) for name, values in times.items()}


def row(*cells):
    print("|", " | ".join(cells), "|", flush=True)


def header(*names):
    print()
    row(*names)
    row(*["---"] * len(names))


def target(words, is_met):
    """A table's last cell."""
    return words if is_met else f"{words}, missed"


def compare(name, seconds, least_ratio):
    """A row that sets the time under "mlelab" beside that of the fastest peer."""
    peers = dict(seconds)
    ours = peers.pop("mlelab")
    ratio = min(peers.values()) / ours
    theirs = ", ".join(f"{peer} {time:.3g} s" for peer, time in peers.items())
    verdict = target(f"{least_ratio}x", ratio >= least_ratio)
    row(name, f"{ours:.3g} s", theirs, f"{ratio:.1f}x", verdict)
