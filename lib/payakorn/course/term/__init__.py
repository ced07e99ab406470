"""A term's grades, for ``payakorn gradebook``. See docs/term.md.

``sheets`` reads what ``payakorn grade`` wrote, and ``by_hand`` the instructor's own marks.
``labels`` and ``people`` work out whose each row is, ``joining`` gathers the rows, ``totals`` does
the arithmetic, and ``table`` writes it down.
"""
