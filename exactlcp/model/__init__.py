"""Problems, evidence and results: plain data."""
