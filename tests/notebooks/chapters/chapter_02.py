FIGURE_OF_THE_RUN = "hw3-figure-3"
ALGORITHM_BREAKS = {
    "never moves": [("return theta + s * (score(theta) / n)", "return theta")],
    "wrong sign": [("(w * (y - pi))", "(w * (pi - y))")],
    "lost logistic curve": [("pi = expit(X @ theta)", "pi = X @ theta")],
}
OTHER_BREAKS = {"flop-total": [("score: 9n", "score: 8n")]}
WRONG_ANSWERS = {
    "check_momentum": [
        ("move = s * g", "move = -s * g", "you go downhill"),
        ("mu * move", "0 * move", "It is right when mu is 0 and when there is one iteration, but not"),
        ("g(theta) +", "g(theta + mu * move) +", "Nesterov"),
        ("move = s * g", "move = (1 - mu) * s * g", "do not multiply the gradient"),
    ]
}
