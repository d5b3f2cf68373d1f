"""Run notebooks through papermill: side by side, each in its own kernel, and only if not cached."""
