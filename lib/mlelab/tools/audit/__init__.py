"""Check what a source published against a run. Audits import these two names."""

from mlelab.tools.audit import flops
from mlelab.tools.audit.claims import Claims

__all__ = ["Claims", "flops"]
