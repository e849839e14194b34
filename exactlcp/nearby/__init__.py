"""Problems near the stated one: the one that an answer solves, and the one that was meant."""
