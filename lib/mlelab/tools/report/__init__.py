"""Set executed notebooks as a web page and as a PDF."""
