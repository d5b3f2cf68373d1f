"""One iteration loop, and the directions, step rules and stopping rules that it combines."""
