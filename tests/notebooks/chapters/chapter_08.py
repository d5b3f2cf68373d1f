"""How chapter 8 is tried. An edit is a pair: some text, and what replaces it."""

FIGURE_OF_THE_RUN = "bfgs-paths"
ALGORITHM_BREAKS = {
    "never moves": [("theta = theta + u", "theta = theta + 0 * u")],
    "wrong sign": [("h = H @ S", "h = -H @ S")],
    "wrong sign in the score": [("-len(x) / (2 * v)", "len(x) / (2 * v)")],
    "wrong sign in the update": [("A = np.eye(2) - ", "A = np.eye(2) + ")],
    "learns nothing": [("H = updated(", "unused = updated(")],
}
OTHER_BREAKS = {}
OTHER_SETTINGS = [
    {"start": "mle", "starts": ["mle", [0, 1e9]]},
    {"start": [0, 1e20], "max_iterations": 2},
    {"start": [1e6, 1e-6], "tolerance": 1e-14},
    {"start": [0, -1], "starts": [[0, 0]]},
]
SIZES = "np.where(theta == 0, 1, np.abs(theta))"
# For each check: an edit to the solution, and part of the advice that it must get.
WRONG_ANSWERS = {
    "check_gradient": [
        ("(2 * deltas)", "deltas", "twice too large"),
        ("(2 * deltas)", "(-2 * deltas)", "opposite sign"),
        (SIZES, "np.ones(len(theta))", "but not when a parameter is tiny"),
        (SIZES, "np.maximum(1, np.abs(theta))", "but not when a parameter is tiny"),
        (SIZES, "np.abs(theta)", "but not when a parameter is zero"),
        (SIZES, "np.where(theta > 0, theta, 1)", "not when a parameter is negative"),
        ("1e-5", "0.1", "relative errors"),
        ("np.diag(deltas)", "deltas", "relative errors"),
        ("f(theta - nudge)", "2 * f(theta) + f(theta + nudge)", "relative errors"),
    ],
    "check_wolfe": [
        (" or df(s) < -0.1 * df(0)", "", "has passed the peak"),
        ("df(s) > 0.1 * df(0)", "df(s) > 0.9 * df(0)", "is too short"),
        ("f(s) < f(0) + 1e-4 * s * df(0) or ", "", "does not gain enough"),
        (" + 1e-4 * s * df(0)", "", "does not gain enough"),
        ("long = np.inf", "long = 1", "but not when the peak is far beyond 1"),
    ],
}
