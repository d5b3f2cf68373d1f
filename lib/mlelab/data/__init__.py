"""The table reader and the bundled data sets."""
