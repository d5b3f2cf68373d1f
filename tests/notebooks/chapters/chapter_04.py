FIGURE_OF_THE_RUN = "race"
# The chapter races the library's methods, so its breaks are mistuned options.
ALGORITHM_BREAKS = {
    "Newton never moves": [('"newton", "step": 1,', '"newton", "step": 1e-12,')],
    "whole batches": [('sgd |= {"batch_size": batch_size,', 'sgd |= {"batch_size": n,')],
}
OTHER_BREAKS = {}
WRONG_ANSWERS = {
    "check_order": [
        ("e[e > 1e-12]", "e", "not when the run ends in rounding noise"),
        ("[-3:]", "[:3]", "not when the run begins with a detour"),
        ("after / middle**q", "np.log(after / middle**q)", "you return log C"),
    ]
}
