"""How chapter 7 is tried. An edit is a pair: some text, and what replaces it."""

FIGURE_OF_THE_RUN = "leukemia-paths"
ALGORITHM_BREAKS = {
    "never moves": [("return sizes[np.argmax(heights)]", "return 0")],
    "wrong sign in the score": [("(ratio - delta)", "(delta - ratio)")],
    "wrong sign in the log-likelihood": [("-np.sum(delta", "np.sum(delta")],
    "lost ratios": [("X.T @ (ratio[:, None] * X)", "X.T @ X")],
    "scoring alone is wrong": [("solve(expected_inf", "solve(2 * expected_inf")],
}
OTHER_BREAKS = {}
OTHER_SETTINGS = [
    {"start": [10, 10]},
    {"start": "mle", "method": "scoring", "step": "halving"},
    {"step": 1, "map_side": 5, "window": [[0, 10], [-2, 1]]},
]
WRONG_ANSWERS = {
    "check_poisson": [
        ("(y - mu)", "(mu - y)", "your score has the opposite sign"),
        ("return beta + np", "return np", "you return the move"),
        ("(mu[:, None] * X)", "X", "depends on the means"),
        ("mu[:, None]", "y[:, None]", "should be"),
        ("mu[:, None]", "mu[:, None] ** 2", "right when every mean is 1"),
        ("(y - mu)", "(y / mu - 1)", "right when every mean is 1"),
        ("X @ beta", "X[:, :2] @ beta[:2]", "not when there are three predictors"),
        (
            "(y - mu)\n    information = X.T @ (mu[:, None] * X)",
            "(y / mu - 1)\n    information = X.T @ X",
            "exponential",
        ),
    ]
}
