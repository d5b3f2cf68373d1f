"""How chapter 4 is tried. An edit is a pair: some text, and what replaces it."""

FIGURE_OF_THE_RUN = "race"
ALGORITHM_BREAKS = {
    "Newton goes downhill": [("theta + np.linalg.solve", "theta - np.linalg.solve")],
    "descent never moves": [(" + X.T @ (y - expit(X @ theta)) / len(y)", "")],
    "SGD goes downhill": [("thetas + s * gradient", "thetas - s * gradient")],
}
OTHER_BREAKS = {}
OTHER_SETTINGS = [
    {"start": "mle", "starts": ["mle"], "sizes": [50], "budget": 1},
    {"start": [100, 100], "step": 30, "budget": 100, "replicates": 1, "sizes": [999]},
]
WRONG_ANSWERS = {
    "check_order": [
        ("e[e > 1e-12]", "e", "not when the run ends in rounding noise"),
        ("[-3:]", "[:3]", "not when the run begins with a detour"),
        ("[e > 1e-12][-3:]", "[e < 1][:3]", "not when the run lingers at first"),
        ("after / middle**q", "np.log(after / middle**q)", "you return log C"),
        ("after / middle**q", "after / middle", "not when the order is 2"),
        ("return q,", "return round(q),", "not when the order is the secant"),
    ]
}
