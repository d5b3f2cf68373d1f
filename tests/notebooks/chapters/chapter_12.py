FIGURE_OF_THE_RUN = "weibull-survival"
ALGORITHM_BREAKS = {
    "never moves": [("return theta + np.linalg.solve(J, S)", "return theta")],
    "wrong sign": [("[d / a - P0, d", "[P0 - d / a, d")],
    "lost term": [("(w * delta) @ log_t - a * P1]", "(w * delta) @ log_t]")],
}
OTHER_BREAKS = {}
WRONG_ANSWERS = {
    "check_intervals": [
        ("return np.log(", "return (", "take the log of each chance"),
        ("-at_right))", "-at_right)).sum()", "one value for each row"),
        ("np.exp(-at_left) - np.exp(-at_right)", "np.exp(-at_right) - np.exp(-at_left)", "not finite"),
    ],
    "check_regression": [
        ("event * (", "(", "It is right when no row is censored, but not when some rows are censored"),
        ("shape / time", "shape", "needs a factor 1 / time"),
    ],
}
