"""How chapter 9 is tried. An edit is a pair: some text, and what replaces it."""

FIGURE_OF_THE_RUN = "bell-regions"
ALGORITHM_BREAKS = {
    "wrong sign": [("return -np.divide(", "return np.divide(")],
    "never moves": [("x = x + s * move", "x = x + 0 * move")],
    "stops too soon": [("abs(df(x)) < tolerance", "df(x) < 0.5")],
    "halves downhill": [("s * move) > height", "s * move) < height")],
    "wrong curvature": [("(4 * x * x - 2)", "(2 * x * x - 2)")],
}
OTHER_BREAKS = {}
OTHER_SETTINGS = [
    {"start": 0.75, "root_start": -2},
    {"start": 0.7, "step": 1, "root_start": -10},
    {"start": 0, "root_start": 800, "max_iterations": 1},
    {"start": 30, "root_start": -800, "tolerance": 0.1},
]
# For each check: an edit to the solution, and part of the advice that it must get.
WRONG_ANSWERS = {
    "check_secant": [
        ("return b - g(b)", "return b + g(b)", "your move has the opposite sign"),
        ("return b - g(b)", "return -g(b)", "you return the move"),
        (" / (b - a)", "", "your slope is not divided"),
        ("return b - g(b)", "return a - g(b)", "should be"),
        ("(b - a)", "abs(b - a)", "but not when the later guess is the smaller"),
        ("g(b) / slope", "g(b) / abs(slope)", "but not when the root lies between"),
        ("g(b) / slope", "g(b) * slope", "should be"),
    ]
}
