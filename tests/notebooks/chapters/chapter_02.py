"""How chapter 2 is tried. An edit is a pair: some text, and what replaces it."""

FIGURE_OF_THE_RUN = "hw3-figure-3"
ALGORITHM_BREAKS = {
    "never moves": [("return theta + s * (score(theta) / n)", "return theta")],
    "wrong sign": [("X.T @ (y - pi)", "X.T @ (pi - y)")],
    "half steps": [("s * (score(theta) / n)", "s * (score(theta) / n) / 2")],
}
OTHER_BREAKS = {"flop-total": [("score: 9n", "score: 8n")]}
OTHER_SETTINGS = [
    {"start": "mle", "starts": ["mle", [50, 50]], "rule": "all"},
    {"step": [16, 18], "steps": [1000], "max_iterations": 100},
]
WRONG_ANSWERS = {
    "check_momentum": [
        ("move = s * g", "move = -s * g", "you go downhill"),
        ("mu * move", "0 * move", "the last move is never carried over"),
        ("g(theta) +", "g(theta + mu * move) +", "Nesterov"),
        ("move = s * g", "move = (1 - mu) * s * g", "do not multiply the gradient"),
        ("move = 0", "move = theta", "It is right when mu is 0, but not"),
        ("s * g(theta) + mu * move", "s * (g(theta) + mu * move)", "should be"),
        ("range(iterations)", "range(iterations - 1)", "should be"),
    ]
}
