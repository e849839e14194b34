"""The pivoting methods. Each takes a convex minimisation or an LCP, and returns evidence."""
