"""The library's model for a table that has been read."""

from mlelab import models
from mlelab.tools.data.dataset import Dataset
from mlelab.tools.data.examples import EXAMPLES


def model_for(
    dataset: Dataset, example: str, sigma: float | None = None
) -> models.Model:
    """The model that the chapter of this bundled `example` fits to `dataset`.

    `sigma` is for a censored regression whose noise is known. None estimates it.
    """
    X = dataset.X
    y = dataset.y
    event = dataset.event
    counts = dataset.counts
    match EXAMPLES[example].model:
        case "Logistic":
            return models.Logistic(X, y, counts=counts)
        case "Exponential":
            return models.Exponential(y, event, counts=counts)
        case "Gamma":
            return models.Gamma(y, event, counts=counts)
        case "Weibull":
            return models.Weibull(y, event, counts=counts)
        case "ExponentialRegression":
            return models.ExponentialRegression(X, y, event, counts=counts)
        case "CensoredRegression":
            floor = dataset.floor
            return models.CensoredRegression(
                X, y, event, sigma, floor=floor, counts=counts
            )
        case "Normal":
            return models.Normal(y, counts=counts)
    return models.BinomialMixture(y, dataset.trials, counts=counts)
