"""Worked solutions, proofs by hand, pivoting by hand, and pictures."""
