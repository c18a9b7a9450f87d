"""One module per paper, and one style. Each function draws on the Axes it is given."""
