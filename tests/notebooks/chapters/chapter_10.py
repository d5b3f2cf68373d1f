FIGURE_OF_THE_RUN = "normal-trace"
ALGORITHM_BREAKS = {
    "never moves": [("h = np.linalg.solve(J, S)", "h = 0 * S")],
    "wrong sign": [("S = n / (2", "S = -n / (2")],
    "wrong sign in the information": [("m**2 - v / 2", "m**2 + v / 2")],
}
OTHER_BREAKS = {}
WRONG_ANSWERS = {
    "check_log_step": [
        ("return theta + np", "return theta - np", "your move has the opposite sign"),
        ("[[1, m], [m, ", "[[1, 0], [0, ", "It is right when the mean is right"),
    ],
    "check_direction": [
        ("np.maximum(np.abs(values), 1e-8)", "values", "it is not uphill"),
        ("np.maximum(np.abs(values), 1e-8)", "np.abs(values)", "but not when J is singular"),
        ("np.maximum(np.abs(values), 1e-8)", "np.abs(values) + 1", "not Newton's direction"),
    ],
}
