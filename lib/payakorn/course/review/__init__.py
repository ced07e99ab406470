"""The class page, which ``payakorn grade`` writes. See docs/term.md.

``work`` sorts a notebook by question, ``shapes`` and ``likeness`` find answers that are alike,
``overview`` and ``reader`` write the page's parts, and ``page`` joins them up. ``advice`` reads
back the marks that were entered on it.
"""
