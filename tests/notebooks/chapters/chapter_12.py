"""How chapter 12 is tried. An edit is a pair: some text, and what replaces it."""

FIGURE_OF_THE_RUN = "weibull-survival"
ALGORITHM_BREAKS = {
    "never moves": [("return theta + np.linalg.solve(J, S)", "return theta")],
    "wrong sign": [("[n / a - P0, n", "[P0 - n / a, n")],
    "lost term": [("log_x) - a * P1]", "log_x)]")],
}
OTHER_BREAKS = {}
OTHER_SETTINGS = [{"start": [3, 10], "step": 1}, {"start": "mle", "map_side": 4}]
WRONG_ANSWERS = {
    "check_intervals": [
        ("return np.log(", "return (", "take the log of each chance"),
        ("- past_right)", "- past_right).sum()", "one value for each machine"),
        ("past_left - past_right", "past_right - past_left", "not finite"),
        ("past_left - past_right", "1 - past_right / past_left", "should be"),
        ("(left / scale) ** shape", "left**shape / scale", "when the shape is 1, but"),
        ("shape, scale = theta", "scale, shape = theta", "should be"),
    ],
    "check_regression": [
        ("event * log", "log", "only its chance of surviving"),
        ("shape / time", "shape", "needs a factor 1 / time"),
        ("log_hazard - np.exp(z)", "(log_hazard - np.exp(z))", "some times are"),
        ("- X @", "+ X @", "should be"),
        ("X @ theta[:-1]", "X[:, :2] @ theta[:2]", "not when there are three"),
    ],
}
