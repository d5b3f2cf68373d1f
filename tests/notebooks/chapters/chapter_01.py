"""How chapter 1 is tried. An edit is a pair: some text, and what replaces it."""

# A figure of the core, which every break of the algorithm changes.
FIGURE_OF_THE_RUN = "hw3-figure-1"
ALGORITHM_BREAKS = {
    "wrong sign": [("return theta + s * h", "return theta - s * h")],
    "never moves": [("return theta + s * h", "return theta")],
    "half steps": [("return theta + s * h", "return theta + s * h / 2")],
    "lost factor": [("W = pi * (1 - pi)", "W = pi")],
}
# The claims that no break of the algorithm reaches, each with a change that fails it.
OTHER_BREAKS = {"flop-total": [("published: 19n + 20.67", "published: 19n + 18.67")]}
OTHER_SETTINGS = [{"step": 2, "start": "mle"}, {"start": [3, 3], "rule": "all"}]
# For each check: an edit to the solution, and part of the advice that it must get.
WRONG_ANSWERS = {
    "check_probit": [
        ("(y - pi)", "(pi - y)", "your score has the opposite sign"),
        ("return theta + np", "return np", "you return the move"),
        ("W = ratio * density", "W = pi * (1 - pi)", "should be"),
        ("W = ratio * density", "W = (ratio * (y - pi)) ** 2", "should be"),
        ("ratio * (y - pi)", "ratio * (y - pi) / len(y)", "should be"),
    ]
}
