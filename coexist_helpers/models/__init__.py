"""One module per model. These use NumPy and SciPy only."""
