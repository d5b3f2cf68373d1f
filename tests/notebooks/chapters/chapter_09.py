FIGURE_OF_THE_RUN = "bell-regions"
ALGORITHM_BREAKS = {
    "never moves": [("x = x + move", "x = x + 0")],
    "wrong sign": [("h = -g(x) / dg(x)", "h = g(x) / dg(x)")],
    "stops too soon": [("abs(move) < tolerance", "move < tolerance")],
    "halves downhill": [("f(x + s * h) > f(x)", "f(x + s * h) < f(x)")],
}
OTHER_BREAKS = {}
WRONG_ANSWERS = {
    "check_secant": [
        ("return b - g(b)", "return b + g(b)", "your move has the opposite sign"),
        ("return b - g(b)", "return -g(b)", "you return the move"),
        (" / (b - a)", "", "your slope is not divided"),
    ]
}
