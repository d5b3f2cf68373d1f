"""What the rest is built on: arrays, arguments, errors and finite differences."""
