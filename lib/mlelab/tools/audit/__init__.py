"""What the sources published, and the verdicts that a run gives it."""
