"""Standard errors and intervals: by the curvature, the profile or the bootstrap."""
