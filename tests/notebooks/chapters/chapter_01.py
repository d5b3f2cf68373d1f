FIGURE_OF_THE_RUN = "hw3-figure-1"
ALGORITHM_BREAKS = {
    "never moves": [("return theta + s * h  # (1.4)", "return theta")],
    "wrong sign": [("S = X.T @ (w * (y - pi))", "S = X.T @ (w * (pi - y))")],
    "lost weight": [("W = w * pi * (1 - pi)", "W = w * pi")],
}
# The claims that no break of the algorithm reaches, each with a change that must fail it.
OTHER_BREAKS = {"flop-total": [("published: 19n + 20.67", "published: 19n + 18.67")]}
WRONG_ANSWERS = {
    "check_probit": [
        ("(y - pi)", "(pi - y)", "your score has the opposite sign"),
        ("return theta + np", "return np", "you return the move"),
        ("(ratio * density)", "(pi * (1 - pi))", "times what it should be"),
    ]
}
