"""The parameter sets of the book, one module per paper, shared by its figures and explorers."""
