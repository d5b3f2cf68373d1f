"""The names by which a notebook and the report refer to what is shown."""

MIME = "application/vnd.mlelab+json"
"""The type of the outputs through which a notebook speaks to the report."""
SOURCES = ("hw3", "hw4", "hw11", "lab11", "tut2")


def published_name(item: str) -> str:
    """How a source refers to one of its items: "hw3, Table 1" for hw3-table-1. Empty for an item of ours."""
    source, _, rest = item.partition("-")
    if source not in SOURCES:
        return ""
    words = (
        rest.replace("-", " ")
        .replace("em ", "EM ")
        .replace("newton", "Newton")
        .replace("loglik", "log-likelihood")
    )
    return f"{source}, {words.capitalize() if words[-1:].isdigit() else words}"
