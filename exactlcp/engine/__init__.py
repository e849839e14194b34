"""The one tableau, its pivot and its ratio test, and sparse elimination. Nothing here prints."""
