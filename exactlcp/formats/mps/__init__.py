"""MPS and QPS."""
