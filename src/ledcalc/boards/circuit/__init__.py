"""Finding the drivers on a board, and the component in each role around them."""
