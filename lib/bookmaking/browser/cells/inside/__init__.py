"""What a chapter's page loads into the browser's Python.

This folder travels alone, under another name, so its modules import one another relatively and
nothing else of ``bookmaking``.
"""
