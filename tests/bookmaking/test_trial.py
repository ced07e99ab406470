"""What the run of the whole book in a browser takes for the book's own output."""

import pytest

from bookmaking.browser.trial.chapters import is_close


@pytest.mark.parametrize(
    ("page", "close"),
    [
        ("to 65 16.5 -0.00", True),
        ("to 65 16.7 0.01", True),
        ("to 65 16.4 0.00", False),
        ("to 65 -16.6 0.00", False),
        ("to 66 16.6 0.00", False),
        ("to 65 16.6", False),
    ],
)
def test_only_a_last_decimal_may_move_and_only_by_one(page, close):
    assert is_close(["to 65 16.6 0.00"], [page]) == close
