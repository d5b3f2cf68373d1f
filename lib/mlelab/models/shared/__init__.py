"""What the likelihoods are built from. Nothing here is a likelihood itself."""
