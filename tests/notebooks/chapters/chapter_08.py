FIGURE_OF_THE_RUN = "bfgs-paths"
ALGORITHM_BREAKS = {
    "never moves": [("return theta + u", "return theta")],
    "wrong sign": [("h = H @ score(theta)", "h = -H @ score(theta)")],
    "wrong sign in the score": [("** 2 / v - n)", "** 2 / v + n)")],
    "wrong sign in the update": [("A = np.eye(2) - ", "A = np.eye(2) + ")],
    "learns nothing": [("H[:] = A", "unused = A")],
}
OTHER_BREAKS = {}
WRONG_ANSWERS = {
    "check_gradient": [
        ("(2 * deltas)", "deltas", "twice too large"),
        ("np.where(theta == 0, 1, np.abs(theta))", "np.ones(len(theta))", "but not when a parameter is tiny"),
        ("np.where(theta == 0, 1, np.abs(theta))", "np.abs(theta)", "but not when a parameter is zero"),
    ],
    "check_wolfe": [
        (" or df(s) < -0.1 * df(0)", "", "has passed the peak"),
        ("df(s) > 0.1 * df(0)", "df(s) > 0.9 * df(0)", "is too short"),
        ("f(s) < f(0) + 1e-4 * s * df(0) or ", "", "does not gain enough"),
    ],
}
