"""The style of every figure, and the plots that several lessons share."""
