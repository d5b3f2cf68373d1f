"""Ways to climb a log-likelihood. They know nothing of any particular model.

`loop` is the one iteration loop, which combines `directions`, `steps` and `stopping`
rules into the textbook methods, and `default` into the safeguarded one. A likelihood
with no derivatives of its own is climbed by `outer_product` and `damped_newton`.
"""
