"""The instructor's secret, from which every paper is drawn."""

import hashlib
import re
import secrets
import unicodedata

from payakorn.errors import DataError

# The book's sample papers are drawn from this one.
PUBLIC = "the sample papers of the book"
STRONG, FEWEST_KINDS = 16, 8
GUESSABLE = re.compile(r"secret|password|payakorn|mid-?term|final|exam|qwerty|1234|abcd|20\d\d")


def key_of(secret: str) -> bytes:
    """Turn a secret into a key. This is slow on purpose, to slow anyone who is guessing."""
    text = unicodedata.normalize("NFC", secret.strip())
    return hashlib.pbkdf2_hmac("sha256", text.encode(errors="replace"), b"payakorn exam", 200_000)


def doubt_about(secret: str) -> str:
    """Refuse a secret that protects nothing, and return a warning if it is weak.

    The bank is public, so a student can try guesses until one gives their own paper.
    """
    secret = secret.strip()
    advice = f"Use a random one, such as {secrets.token_hex(12)}, and keep it."
    if not secret:
        raise DataError(f"The secret is empty. {advice}")
    if secret == PUBLIC:
        raise DataError(f"That secret is published with the book. {advice}")
    rest = GUESSABLE.sub("", secret.casefold())
    if len(rest) < STRONG or len(set(rest)) < FEWEST_KINDS:
        return (
            "The secret is short or easy to guess, and whoever guesses it has every student's "
            f"answers. {advice}"
        )
    return ""
