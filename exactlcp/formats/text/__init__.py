"""Problems written as in a book."""
