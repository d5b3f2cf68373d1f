"""The bibliography of notebooks that have no list of references of their own."""

import re

_WORKS = {
    "Armijo (1966)": "*Pacific Journal of Mathematics* 16: backtracking.",
    "Balakrishnan and Mitra (2013)": (
        "*IEEE Transactions on Reliability* 62: EM for censored gamma lifetimes."
    ),
    "Dempster, Laird and Rubin (1977)": (
        "*Journal of the Royal Statistical Society B* 39: the EM algorithm."
    ),
    "Do and Batzoglou (2008)": (
        "*Nature Biotechnology* 26: the second set of coin tosses."
    ),
    "Efron (1987)": (
        "*Journal of the American Statistical Association* 82: the BCa interval."
    ),
    "Feigl and Zelen (1965)": "*Biometrics* 21: the leukemia data.",
    "Kingma and Ba (2015)": (
        "*International Conference on Learning Representations*: Adam."
    ),
    "Louis (1982)": (
        "*Journal of the Royal Statistical Society B* 44: the information under EM."
    ),
    "Polyak (1964)": (
        "*USSR Computational Mathematics and Mathematical Physics* 4: momentum."
    ),
    "Polyak and Juditsky (1992)": (
        "*SIAM Journal on Control and Optimization* 30: averaging of iterates."
    ),
    "Robbins and Monro (1951)": (
        "*Annals of Mathematical Statistics* 22: stochastic approximation."
    ),
    "Varadhan and Roland (2008)": "*Scandinavian Journal of Statistics* 35: SQUAREM.",
    "Wei and Tanner (1990)": (
        "*Journal of the American Statistical Association* 85: Monte Carlo EM."
    ),
    "White (1982)": "*Econometrica* 50: the sandwich, when the model is wrong.",
    "Wu (1983)": "*Annals of Statistics* 11: when EM converges.",
}


def works_cited(code: str, text: str) -> list[str]:
    """The works that `text` cites, if `code` is of format version 1 or 2."""
    if "Chapter(" not in code:
        return []
    return [f"{name}, {rest}" for name, rest in _WORKS.items() if _cited(name, text)]


def _cited(work: str, text: str) -> bool:
    """Whether a text names a work's first two authors, or its one as an author."""
    first, *others = re.split(", | and ", work.partition(" (")[0])
    if others:
        return bool(re.search(rf"\b{first}((, | and |–){others[0]}| et al)", text))
    return bool(re.search(rf"\b{first}(['’]s\b|,? \(?\d{{4}})", text))
