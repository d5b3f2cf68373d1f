"""Read a user's data before any kernel starts."""

from .errors import UserError
from .settings import Job


def check_data(job: Job) -> None:
    """Read a user's data now, so that a bad cell is named before any kernel starts."""
    example = job.notebook.example
    if example and job.own_data:
        from ..data.dataset import load
        from ..foundations.errors import DataError

        try:
            load(example, job.parameters)
        except DataError as error:
            raise UserError(f"{job.name}: {error}") from None
