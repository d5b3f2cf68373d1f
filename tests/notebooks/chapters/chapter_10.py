"""How chapter 10 is tried. An edit is a pair: some text, and what replaces it."""

FIGURE_OF_THE_RUN = "normal-definite"
ALGORITHM_BREAKS = {
    "never moves": [("mu, v = theta + s * h", "mu, v = theta")],
    "wrong sign": [("    return S, J", "    return -S, J")],
    "wrong sign in the information": [("B / v**3 - n", "B / v**3 + n")],
    "halves downhill": [("s * h) > height", "s * h) < height")],
}
OTHER_BREAKS = {}
OTHER_SETTINGS = [
    {"start": [2, 12]},
    {"start": [2, 12], "step": 1, "map_side": 2},
    {"start": [2, 9], "step": 1, "max_iterations": 1},
    {"start": "mle", "window": [[0, 1], [20, 30]]},
    {"start": [0, -1]},
]
REPAIR = "np.maximum(np.abs(values), 1e-8)"
DIRECTION = "vectors @ (vectors.T @ S / values)"
# For each check: an edit to the solution, and part of the advice that it must get.
WRONG_ANSWERS = {
    "check_log_step": [
        ("return theta + np", "return theta - np", "your move has the opposite sign"),
        ("return theta + np", "return np", "you return the move"),
        ("[[1, m], [m, ", "[[1, 0], [0, ", "It is right when the mean is right"),
        ("[[1, m], [m, ", "[[1, m / v], [m / v, ", "but not when both are wrong"),
        ("(v_hat + m**2) / 2]", "v_hat + m**2 - v / 2]", "should be"),
        ("(v_hat + m**2) / 2]", "v / 2]", "should be"),
    ],
    "check_direction": [
        (REPAIR, "values", "it is not uphill"),
        (REPAIR, "np.abs(values)", "but not when J is singular"),
        (REPAIR, "np.abs(values) + 1", "not Newton's direction"),
        ("eigh(J)", "eigh(np.abs(J))", "not Newton's direction"),
        (DIRECTION, "vectors.T @ (vectors @ S / values)", "not when J is 3 by 3"),
        (DIRECTION, "vectors @ (vectors @ S / values)", "not when J is 3 by 3"),
        (DIRECTION, "S", "not Newton's direction"),
        (
            DIRECTION,
            "np.linalg.solve(J, S) if np.linalg.det(J) > 1e-10 else S",
            "not when J has a tiny determinant",
        ),
        (
            DIRECTION,
            "np.linalg.solve(J, S) if np.linalg.det(J) > 0 else S",
            "not when J is negative definite",
        ),
        (
            DIRECTION,
            "np.linalg.solve(J, S) if min(np.linalg.det(J), *J.diagonal()) > 0 else S",
            "not when J is indefinite with a positive diagonal and determinant",
        ),
    ],
}
