"""How chapter 11 is tried. An edit is a pair: some text, and what replaces it."""

FIGURE_OF_THE_RUN = "lab11-em-trace"
ALGORITHM_BREAKS = {
    "never moves": [("return least_squares @ filled", "return beta")],
    "wrong sign": [("line + sigma * mills(z)", "line - sigma * mills(z)")],
    "lost E-step term": [("line + sigma * mills(z)", "line")],
}
OTHER_BREAKS = {}
OTHER_SETTINGS = [{"sigma": 3, "start": "mle"}, {"start": [-1e6], "iterations": 1}]
# For each check: an edit to the solution, and part of the advice that it must get.
WRONG_ANSWERS = {
    "check_interval": [
        ("ndtr(b) - ndtr(a)", "ndtr(a) - ndtr(b)", "has the opposite sign"),
        ("sigma * mean_noise", "mean_noise", "multiply the noise's mean by sigma"),
        ("line + sigma", "sigma", "add the line"),
        ("sigma * mean_noise", "sigma**2 * mean_noise", "should be"),
        ("ndtr(b) - ndtr(a)", "1 - ndtr(a)", "should be"),
        (" / np.sqrt(2 * np.pi)", "", "should be"),
        ("line + sigma * mean_noise", "np.clip(line, low, high)", "should be"),
    ]
}
