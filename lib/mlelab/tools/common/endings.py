"""How a run ended, in words for a reader. A program should read `Result.status`."""

NEAR = 0.1
"""A run that stops within this many standard errors of the maximum did its job."""
FARTHEST_MEASURED = 10
"""A distance is estimated by one more Newton step, which misleads beyond this."""

_WORDS = {
    "stopped early": "met the rule",
    "iteration limit": "reached the limit",
    "singular": "singular matrix",
}


def ending(status: str) -> str:
    """A status, worded so that a run which did as it was told is no failure."""
    return _WORDS.get(status, str(status))


def arrived(status: str, distance: float | None) -> bool:
    """Whether a run stopped, of its own accord, at the maximum or beside it."""
    if status == "stopped early" and distance is not None:
        return distance < NEAR
    return status == "converged"


def in_brief(status: str, iterations: int, distance: float | None) -> str:
    """One cell of a grid: the iterations, and the ending unless the run converged."""
    if status == "converged":
        return f"{iterations:,}"
    if status == "stopped early" and distance is not None:
        if distance > FARTHEST_MEASURED:
            return f"{iterations:,} (over {FARTHEST_MEASURED} se away)"
        digits = 2 if NEAR / 2 < distance < 2 * NEAR else 1  # enough to show which side
        rounded = float(f"{distance:.{digits}g}")
        return f"{iterations:,} ({rounded:g} se away)"
    return f"{iterations:,} ({ending(status)})"
