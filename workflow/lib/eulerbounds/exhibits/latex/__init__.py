"""LaTeX tables that fit an 11-point article with one-inch margins."""
