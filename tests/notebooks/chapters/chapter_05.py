FIGURE_OF_THE_RUN = "hw3-figure-8"
ALGORITHM_BREAKS = {
    "never moves": [("return m_step(*e_step(*theta))", "return theta")],
    "wrong sign": [("np.log(a) - digamma(a)", "np.log(a) + digamma(a)")],
    "lost E-step term": [("np.log(b) + slope(a, x)", "slope(a, x)")],
}
# Both rest on the finite differences of figure 9, which no EM step uses.
OTHER_BREAKS = {
    "figure-9": [("/ gammaincc(a, x) * np.exp", "* np.exp")],
    "second-difference": [("/ gammaincc(a, x) * np.exp", "* np.exp")],
}
WRONG_ANSWERS = {
    "check_monte_carlo": [
        ("np.log(T).mean()", "np.log(T.mean())", "the log of the mean, not the mean of the logs"),
        ("gammaincc(a, c / b) * ", "", "ignore that the unit survived"),
        ("b * gammainccinv(a, chances)", "c + rng.gamma(a, b, draws)", "right only for a shape of 1"),
        ("b * gammainccinv(a, chances)", "np.maximum(c, rng.gamma(a, b, draws))", "too far from"),
    ]
}
