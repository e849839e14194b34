"""Numbers, vectors, messages, limits and the budget. Nothing here knows what a problem is."""
