"""GMM on the Euler equation with habit."""
