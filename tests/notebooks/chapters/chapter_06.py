"""How chapter 6 is tried. An edit is a pair: some text, and what replaces it."""

FIGURE_OF_THE_RUN = "hw4-figure-1"
ALGORITHM_BREAKS = {
    "never moves": [("return total / m  # M-step (6.2)", "return theta")],
    "wrong sign": [("R + (m - u) * theta", "R - (m - u) * theta")],
    "lost E-step term": [("R + (m - u) * theta", "R + 0 * theta")],
}
# These rest on the bootstrap, here drawn without replacement, or on the rough start.
_EACH_UNIT_ONCE = [("y[picks]", "y[picks * 0 + np.arange(len(y))]")]
_EACH_UNIT_ONCE += [("failed[picks]", "failed[picks * 0 + np.arange(len(y))]")]
_OF_THE_BOOTSTRAP = ["figure-2", "resamples", "rule", "information", "interval"]
OTHER_BREAKS = dict.fromkeys(_OF_THE_BOOTSTRAP, _EACH_UNIT_ONCE)
OTHER_BREAKS["start"] = [("tau * q / (1 - q)", "tau * q / (1 - q) + 1")]
OTHER_SETTINGS = [
    {"start": 1e9, "max_iterations": 5, "resamples": 300, "simulations": 20},
    {"coverage_units": 5, "simulations": 50, "parametric_resamples": 10},
]
# For each check: an edit to the solution, and part of the advice that it must get.
_SANDWICH = "J_inverse @ K @ J_inverse"
WRONG_ANSWERS = {
    "check_sandwich": [
        (_SANDWICH, "J_inverse", "trusts the model"),
        (_SANDWICH, "np.linalg.inv(K)", "no J on either side"),
        (_SANDWICH, "J_inverse @ K", "only one side"),
        (_SANDWICH, "J_inverse * K * J_inverse", "multiply matrices with"),
        (_SANDWICH, "J_inverse @ J_inverse @ K", "should be"),
        ("scores.T @ scores", "scores.T @ scores / len(x)", "not a mean"),
        ("x.var()", "x.var(ddof=1)", "should be"),
        ("x.mean()", "np.median(x)", "should be"),
    ]
}
