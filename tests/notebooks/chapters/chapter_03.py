FIGURE_OF_THE_RUN = "hw3-figure-5"
ALGORITHM_BREAKS = {
    "never moves": [("return theta + s * mean_score(theta, B)", "return theta")],
    "wrong sign": [("y[B] - expit(X[B] @ theta)", "-y[B] + expit(X[B] @ theta)")],
}
OTHER_BREAKS = {"flop-total": [("published: b + 14", "published: 2b + 14")]}
WRONG_ANSWERS = {
    "check_adam": [
        ("theta + s", "theta - s", "you go downhill"),
        ("m / (1 - 0.9**k), v / (1 - 0.999**k)", "m, v", "not corrected for their start"),
        ("np.sqrt(v_hat)", "v_hat", "divide by the square root"),
        ("m / (1 - 0.9**k)", "gradient", "It is right when there is one iteration, but not"),
    ]
}
