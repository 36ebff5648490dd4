"""Bytes into text, whatever editor or spreadsheet saved them."""

import codecs
import re
import unicodedata

from shaftopt.inputs.errors import InputError

# UTF-32 comes first: its little-endian mark begins with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CODE_PAGES = ["cp1252", "cp1250", "cp1251", "cp1253", "cp1254", "cp850", "mac_roman", "gb18030", "cp932", "cp949"]
_WESTERN_CODE_PAGES = ("cp1252", "mac_roman", "cp850")
_WESTERN = frozenset("°²³¹·µ×Øø½¼¾±€£§º–—‘’“”…®©™\xa0ÄÖÜäöüßÉÈÀÇéèêëàâçîïôùûáíóúñãõåÅæìò")
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19]")
_ESCAPED_BYTE = re.compile("[\udc80-\udcff]")
_CYRILLIC_WORD = re.compile(rb"[\xe0-\xff]{3}")
_NOT_CYRILLIC = re.compile(rb"[\x80-\x84\x86-\x90\xa1-\xa7]|[\xe0-\xff]{2}[\xc0-\xdf]|[A-Za-z][\xc0-\xff]")
_FENCE = re.compile(r"^\ufeff?```\w*[ \t]*$", re.MULTILINE)
_MISREAD = re.compile(r"[^\x00-\x7f]{4}|[\[(]k?N[áú]m[\])]")  # N·m from a Mac or from DOS
_SAMPLE_BYTES = 100_000


def decode(data: bytes, place: str) -> tuple[str, str]:
    """The text with "\\n" line ends, and the name of its code page if that had to be guessed."""
    text, guess = _decode(data, place)
    text = tidy(text)
    if text.count("\0") < len(text) / 20:  # the padding of fixed-width exports
        text = text.replace("\0", "")
    if _CONTROL.search(text):
        raise InputError(place, "this is not a text file. Save it as UTF-8 text, or a table as CSV or xlsx.")
    return text, guess


def tidy(text: str) -> str:
    """Text with one kind of line end and composed accents, without code fences, byte-order or end-of-file marks."""
    text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    text = _FENCE.sub("", text) if "```" in text else text
    return unicodedata.normalize("NFC", text.replace("\ufeff", "").rstrip("\x1a\x00"))


def _decode(data: bytes, place: str) -> tuple[str, str]:
    wide = next((name for mark, name in _MARKS if data.startswith(mark)), None) or _unmarked_utf16(data)
    if wide:
        try:
            return data.decode(wide), ""
        except UnicodeDecodeError:
            raise InputError(place, f"the {wide.upper()} text is damaged or cut short. Save it again.") from None
    try:
        return data.decode("utf-8"), ""
    except UnicodeDecodeError:
        pass
    escaped = data.decode("utf-8", "surrogateescape")
    stray = len(_ESCAPED_BYTE.findall(escaped))
    if len(escaped.encode("ascii", "ignore")) + 2 * stray <= len(escaped):
        # Mostly sound UTF-8, with a few letters pasted in from a Windows file.
        mended = _ESCAPED_BYTE.sub(lambda byte: bytes([ord(byte[0]) - 0xDC00]).decode("cp1252", "replace"), escaped)
        return mended, "UTF-8 mixed with cp1252"
    code_page = _code_page(b"\n".join(line for line in data.splitlines() if not line.isascii())[:_SAMPLE_BYTES])
    return data.decode(code_page, "replace"), code_page


def _unmarked_utf16(data: bytes) -> str | None:
    head = data[:2000]
    even, odd = head[0::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 4 and min(even, odd) < len(head) / 20:
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def _code_page(sample: bytes) -> str:
    # A statistical detector has nothing to go on in a table with one "²" or "·", and those decide the unit.
    for code_page in _WESTERN_CODE_PAGES:
        text = sample.decode(code_page, "replace")
        if set(re.findall(r"[^\x00-\x7f]", text)) <= _WESTERN and not _MISREAD.search(text):
            return code_page
    if _CYRILLIC_WORD.search(sample) and not _NOT_CYRILLIC.search(sample):
        return "cp1251"
    if b"\xa1\xe3" in sample:  # the Chinese degree sign, in a code page that is hard to tell from the Korean one
        return "gb18030"
    from charset_normalizer import from_bytes

    best = from_bytes(sample, cp_isolation=_CODE_PAGES).best()
    return best.encoding if best else "cp1252"
