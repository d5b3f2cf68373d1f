"""How chapter 3 is tried. An edit is a pair: some text, and what replaces it."""

FIGURE_OF_THE_RUN = "hw3-figure-5"
ALGORITHM_BREAKS = {
    "never moves": [("theta + s * mean_score(theta, X_B, y[B])", "theta")],
    "wrong sign": [("np.vecmat(y - pi, X)", "np.vecmat(-y + pi, X)")],
    "lost logistic curve": [("expit(np.matvec(X, theta))", "np.matvec(X, theta)")],
}
OTHER_BREAKS = {"flop-total": [("published: b + 14", "published: 2b + 14")]}
OTHER_SETTINGS = [
    {"start": "mle", "step": [0.1, 0.2], "batch_size": 7, "max_iterations": 200},
    {"starts": [[900, 900]], "rule": "all", "max_iterations": 50, "long_run": 50},
]
WRONG_ANSWERS = {
    "check_adam": [
        ("theta + s", "theta - s", "you go downhill"),
        (
            "m / (1 - 0.9**k)\n        v_hat = v / (1 - 0.999**k)",
            "m\n        v_hat = v",
            "correct both means",
        ),
        ("np.sqrt(v_hat)", "v_hat", "divide by the square root"),
        ("m / (1 - 0.9**k)", "gradient", "It is right when there is one iteration"),
        ("(1 - 0.999**k)", "(1 - 0.999)", "It is right when there is one iteration"),
        ("(np.sqrt(v_hat) + 1e-8)", "np.sqrt(v_hat + 1e-8)", "should be"),
        ("gradient**2", "gradient @ gradient", "should be"),
    ]
}
