FIGURE_OF_THE_RUN = "lab11-em-trace"
ALGORITHM_BREAKS = {
    "never moves": [("return m_step(completed)", "return theta")],
    "wrong sign": [("line + side * sigma * M", "line - side * sigma * M")],
    "lost E-step term": [("line + side * sigma * M", "line")],
}
OTHER_BREAKS = {}
WRONG_ANSWERS = {
    "check_interval": [
        ("norm.pdf(a) - norm.pdf(b)", "norm.pdf(b) - norm.pdf(a)", "has the opposite sign"),
        ("sigma * noise", "noise", "multiply the noise's mean by sigma"),
        ("line + sigma", "sigma", "add the line"),
    ]
}
