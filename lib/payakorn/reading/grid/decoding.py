"""From bytes to text. Python's codecs decode; this module only chooses among them."""

import codecs
import re

from payakorn.errors import DataError
from payakorn.reading.account import Account
from payakorn.reading.cells.words import THAI_MONTH
from payakorn.reading.source import SAVE_AS

MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
]
NAMES = {"cp874": "Thai Windows (cp874)", "cp1252": "Western Windows (cp1252)"}
ALIASES = {"windows-874": "cp874"}
# The word for "year" in the code pages of Japan, China and Korea.
YEAR_WORDS = {"cp932": "年", "gb18030": "年", "cp949": "년"}
SAMPLE = 200_000
CONTROL = re.compile(r"[\x00-\x08\x0e-\x19\x1c-\x1f]")
# Thai that is spelt possibly: marks sit on a consonant, and a leading vowel has one after it.
THAI_WORD = re.compile(r"(?:[เ-ไ]{0,2}[กขคฆ-ฮ][ัิ-ฺ็-ํ]{0,3}[ะาำๅ]{0,2}|[ๆฯ๐-๙฿])+")
THAI_DATE = re.compile(rf"[พค]\. ?ศ|{THAI_MONTH.pattern}")
WESTERN_SIGNS = set("£¥°©®§±²³¹µ·«»½¼¾×àÀé")


def decode(content: bytes, encoding: str | None, account: Account) -> str:
    """Return the text of a file, and note its encoding."""
    if encoding is None:
        encoding = detect_encoding(content)
    encoding = ALIASES.get(encoding.lower(), encoding)
    try:
        text = content.decode(encoding)
    except UnicodeDecodeError as error:
        row = len((content[: error.start] + b".").splitlines())
        raise DataError(
            f"Row {row} holds bytes that are not {encoding} text. Save the file again as UTF-8, "
            "or name its encoding, such as encoding='cp874' (Thai) or encoding='cp1252' (Western)."
        ) from None
    except (LookupError, ValueError):
        raise DataError(
            f"{encoding!r} is not an encoding of text. "
            "Try encoding='utf-8', encoding='cp874' (Thai) or encoding='cp1252' (Western)."
        ) from None
    _refuse_binary(text[:SAMPLE])
    account.note(f"The file is text, encoded as {NAMES.get(encoding, encoding.upper())}.")
    return text.removeprefix("\ufeff")


def _refuse_binary(text: str) -> None:
    if len(CONTROL.findall(text.rstrip("\0"))) > 2 + len(text) / 20:
        raise DataError(f"The file is neither text nor a workbook. {SAVE_AS}")


def detect_encoding(content: bytes) -> str:
    """Name the codec of some bytes, or refuse if it is in doubt."""
    for mark, encoding in MARKS:
        if content.startswith(mark):
            return encoding
    head = content[:2000]
    even, odd = head[0::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 8 > 8 * min(even, odd):
        return "utf-16-be" if even > odd else "utf-16-le"
    if content.isascii():
        return "utf-8"
    first = re.search(rb"[\x80-\xff]", content)
    start = max(first.start() - 20, 0) if first else 0
    sample = content[start : start + SAMPLE]
    text = codecs.getincrementaldecoder("utf-8")("replace").decode(sample, len(sample) < SAMPLE)
    broken = text.count("\ufffd") - sample.count("\ufffd".encode())
    sound = len(text) - len(text.encode("ascii", "ignore")) - broken
    if 3 * broken <= sound:  # Some pairs of Thai bytes are sound UTF-8 by chance.
        return "utf-8"
    _refuse_binary(head.decode("latin-1"))
    for encoding, year in YEAR_WORDS.items():
        if len(re.findall(rb"[0-9]{4}" + re.escape(year.encode(encoding)), sample)) > 1:
            return encoding
    return _code_page(sample)


def _code_page(sample: bytes) -> str:
    """Choose between the Thai and the Western code page by which of them spells words."""
    # The two agree on the euro, the no-break space, dashes and quotation marks.
    sample = re.sub(rb"[\x80\x85\x91-\x97\xa0]", b" ", sample)
    thai, western = sample.decode("cp874", "replace"), sample.decode("cp1252", "replace")
    # Dotted abbreviations would look like single Western letters, so they are counted first.
    rest, dates = THAI_DATE.subn(lambda found: " " * len(found[0]), thai)
    for_thai = 4 * dates
    for_western = unexplained = 0
    for run in re.finditer(r"[^\x00-\x7f]+", rest):
        start, end = run.span()
        in_word = sample[start - 1 : start].isalpha() or sample[end : end + 1].isalpha()
        if end - start <= 2 and (in_word or western[start:end] in WESTERN_SIGNS):
            for_western += end - start
        elif THAI_WORD.fullmatch(thai[start:end]):
            for_thai += end - start if end - start > 1 or thai[start] == "฿" else 0
        else:
            unexplained += end - start
    if sample.isascii() or for_western > 2 * (for_thai + unexplained):
        return "cp1252"
    if for_thai > 2 * (for_western + unexplained):
        return "cp874"
    raise DataError(
        f"The file does not say how it is encoded. Part of it reads {thai[:40]!r} with "
        f"encoding='cp874' (Thai), and {western[:40]!r} with encoding='cp1252' (Western). "
        "Pass the one that is right, or the name of another encoding."
    )
