"""Python in the page.

``fetching`` is the set-up's step and ``publishing`` is the build's. ``kernel`` runs in the browser.
"""
