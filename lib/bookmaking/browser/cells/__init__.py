"""A chapter's cells, run on its page."""
