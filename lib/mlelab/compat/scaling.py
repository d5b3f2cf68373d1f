"""Put a user's predictors on one scale, without which gradient methods barely move."""

import numpy as np
import pandas as pd

from mlelab.fitting import fit
from mlelab.models.logistic import Logistic
from mlelab.tools.data.dataset import Dataset
from mlelab.tools.present.page import Page
from mlelab.tools.present.runs import estimates
from mlelab.tools.present.words import num

_HOPELESS = 1000  # a condition number; about as many iterations for each digit


def on_one_scale(
    chapter: Page, dataset: Dataset, standardise: bool | None
) -> pd.DataFrame:
    """The predictors, standardised if asked or, given None, if they are badly scaled.

    `chapter` is where this is said: a `Chapter`, or its page.
    """
    X = dataset.X
    own = fit(Logistic(X, dataset.y, counts=dataset.counts))
    condition = np.linalg.cond(own.root) ** 2
    if standardise is None:
        standardise = bool(condition > _HOPELESS)
    if not standardise:
        return X
    varies = X.nunique() > 1
    change = "rescaled"
    if not varies.all():  # only an intercept can absorb a shift
        X = X - np.average(X, axis=0, weights=dataset.counts) * varies
        change = "centred and rescaled"
    chapter.say(f"""In their own units these predictors give the information a condition
    number of {num(condition, 2)}, and a gradient method needs about that many
    iterations for each digit. So they are {change} to a mean square of 1, and **from
    here on the coefficients, starts and steps refer to the standardised predictors**.
    Set `standardise` to false to keep the original units.""")
    caption = "The fit in the original units, by Newton's method."
    chapter.table("original-units", estimates(own), caption)
    return X / np.sqrt(np.average(X**2, axis=0, weights=dataset.counts))
