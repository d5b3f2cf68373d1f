"""How chapter 13 is tried. An edit is a pair: some text, and what replaces it."""

FIGURE_OF_THE_RUN = "coin-surfaces"
ALGORITHM_BREAKS = {
    "never moves": [("return np.array([new_A, new_B])", "return theta")],
    "wrong sign": [("return expit(log_odds)", "return expit(-log_odds)")],
    "lost E-step term": [(" + xlog1py(tosses - heads, -chance)", "")],
}
OTHER_BREAKS = {}
OTHER_SETTINGS = [{"start": [0.5, 0.5], "seed": 2}, {"start": "mle", "simulations": 10}]
WRONG_ANSWERS = {
    "check_weight": [
        (" + np.log(pi / (1 - pi))", "", "must allow for the weight"),
        ("pi / (1 - pi)", "(1 - pi) / pi", "right when the weight is a half"),
        ("r.mean()", "1 - r.mean()", "wrong only in entry 3"),
        ("r.mean()", "r @ tosses / tosses.sum()", "not when the rounds differ"),
        ("(r @ tosses)", "(10 * r.sum())", "not when the rounds differ"),
    ],
    "check_normals": [
        ("np.sqrt(variance)", "variance", "not variances"),
        ("x - new_mu[:, None]", "x - mu", "about the new mean"),
        ("weights * np", "np", "must allow for the weight"),
        ("/ 2) / sigma", "/ 2)", "not when the spreads differ"),
        ("axis=1) / r.sum(axis=1)", "axis=1) / len(x)", "wrong only in entry"),
    ],
}
