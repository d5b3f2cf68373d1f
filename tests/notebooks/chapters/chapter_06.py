FIGURE_OF_THE_RUN = "hw4-figure-1"
ALGORITHM_BREAKS = {
    "never moves": [("return total / n  # M-step (6.2)", "return theta")],
    "wrong sign": [("R + (n - d) * theta", "R - (n - d) * theta")],
    "lost E-step term": [("R + (n - d) * theta", "R + 0 * theta")],
}
# These rest on the chapter's bootstrap, here drawn without replacement, or on its start from the failures.
NO_REPLACEMENT = [("rng.multinomial(n, w / n, len(batch))", "np.tile(w, (len(batch), 1))")]
OTHER_BREAKS = dict.fromkeys(["figure-2", "resamples", "rule", "information", "interval"], NO_REPLACEMENT)
OTHER_BREAKS["start"] = [("w @ (delta * t) / d / c[0]", "w @ (delta * t) / n / c[0]")]
WRONG_ANSWERS = {
    "check_sandwich": [
        ("bread @ (scores.T @ scores) @ bread", "bread", "trusts the model"),
        (
            "bread @ (scores.T @ scores) @ bread",
            "bread * (scores.T @ scores) * bread",
            "multiply matrices with",
        ),
        ("(scores.T @ scores)", "(scores.T @ scores / len(x))", "not a mean"),
    ]
}
