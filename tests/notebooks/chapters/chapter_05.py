"""How chapter 5 is tried. An edit is a pair: some text, and what replaces it."""

FIGURE_OF_THE_RUN = "hw3-figure-8"
ALGORITHM_BREAKS = {
    "never moves": [("return m_step(L_bar, A_bar)", "return theta")],
    "wrong sign": [("np.log(a) - digamma(a)", "np.log(a) + digamma(a)")],
    "lost E-step term": [("C1 = np.log(b) + tail_mean_log", "C1 = tail_mean_log")],
    "log of the mean": [("W @ C1", "W @ np.log(C2)")],
}
# Both rest on the finite differences of hw3's figure 9, which no EM step uses.
_UNSCALED = [("gammaincc(a, x) * np.exp(gammaln(a))", "gammaincc(a, x)")]
OTHER_BREAKS = {"figure-9": _UNSCALED, "second-difference": _UNSCALED}
OTHER_SETTINGS = [{"start": "mle"}, {"start": [1, 0.01], "starts": [[1, 0.01], "mle"]}]
# For each check: an edit to the solution, and part of the advice that it must get.
_KEPT = "lives[lives > tau]"
_MEANS = "np.log(survivors).mean(), survivors.mean()"
WRONG_ANSWERS = {
    "check_monte_carlo": [
        ("np.log(survivors).mean()", "np.log(survivors.mean())", "the log of the mean"),
        (_MEANS, "survivors.mean(), np.log(survivors).mean()", "opposite order"),
        (_KEPT, "lives", "ignore that the unit survived"),
        (_KEPT, "tau + lives", "right only for a shape of 1"),
        (_KEPT, "np.maximum(lives, tau)", "too far from"),
        (_KEPT, "lives[lives < tau]", "too far from"),
        (_KEPT, "lives[lives > tau / b]", "too far from"),
        ("rng.gamma(a, b, draws)", "rng.gamma(b, a, draws)", "too far from"),
    ]
}
