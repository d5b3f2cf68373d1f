"""Check lab11's section 3 against chapter 11. The lab prints no result."""

from mlelab import Result
from mlelab.present import vector
from mlelab.tools.audit import Claims


def check_trace(claims: Claims, traced: Result) -> None:
    claims.check("trace", vector(traced.estimate, 7), holds=traced.distance < 1e-3)
