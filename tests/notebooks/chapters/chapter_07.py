FIGURE_OF_THE_RUN = "leukemia-paths"
ALGORITHM_BREAKS = {
    "never moves": [("[theta + k / 10 * h for k", "[theta for k")],
    "wrong sign in the score": [("(y * np.exp(-X @ theta) - delta))", "(delta - y * np.exp(-X @ theta)))")],
    "wrong sign in the log-likelihood": [("return -w @ (delta", "return w @ (delta")],
    "lost weights": [("((w * v)[:, None] * X)", "(w[:, None] * X)")],
}
OTHER_BREAKS = {}
WRONG_ANSWERS = {
    "check_poisson": [
        ("(y - mu)", "(mu - y)", "your score has the opposite sign"),
        ("return theta + np", "return np", "you return the move"),
        ("(mu[:, None] * X)", "X", "right when every mean is 1, but not when the means differ: your inf"),
        (
            "(y - mu)\n    expected = X.T @ (mu[:, None] * X)",
            "(y / mu - 1)\n    expected = X.T @ X",
            "exponential",
        ),
    ]
}
