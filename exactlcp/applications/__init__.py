"""Questions that are built on the solver: Wolfe's applications, and whole sets of solutions."""
