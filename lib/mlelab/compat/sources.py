"""The five sources, whose items earlier notebooks name by their ids alone."""

SOURCES = ("hw3", "hw4", "hw11", "lab11", "tut2")
_WORDS = {"em": "EM", "newton": "Newton", "loglik": "log-likelihood"}


def published_name(item: str) -> str:
    """The name "hw3, Table 1" for the id hw3-table-1. Empty for an item of ours."""
    source, *words = item.split("-")
    if source not in SOURCES:
        return ""
    name = " ".join(_WORDS.get(word, word) for word in words)
    if name[-1:].isdigit():
        name = name.capitalize()
    return f"{source}, {name}"
