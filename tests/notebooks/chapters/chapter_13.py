FIGURE_OF_THE_RUN = "coin-surfaces"
ALGORITHM_BREAKS = {
    "never moves": [("return share @ heads / (share @ tosses)", "return theta")],
    "wrong sign": [("softmax(log_f, axis=0)", "softmax(-log_f, axis=0)")],
    "lost E-step term": [(" + xlog1py(tosses - heads, -coin)", "")],
}
OTHER_BREAKS = {}
WRONG_ANSWERS = {
    "check_weight": [
        ("weights * binom", "binom", "right when the weight is a half, but not when the weight is not"),
        ("r[0].mean()", "r[1].mean()", "wrong only in entry 3"),
    ],
    "check_normals": [
        ("np.sqrt(variance)", "variance", "not variances"),
        ("x - mu[:, None]", "x - theta[:2, None]", "about the new mean"),
        ("weights * norm", "norm", "must allow for the weight"),
    ],
}
