class DataError(ValueError):
    """The data are invalid, or have no maximum-likelihood estimate."""
