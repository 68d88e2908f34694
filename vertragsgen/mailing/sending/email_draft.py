"""An e-mail as a file that a mail program opens as a draft. Nothing is sent."""

from collections.abc import Iterable, Iterator, Mapping
from datetime import UTC, date, datetime
from email.message import EmailMessage
from email.policy import SMTP

from vertragsgen.document.blocks import Block, Heading, Paragraph, Table
from vertragsgen.document.inline import Inlines, LineBreak, plain

# Neither base64 nor quoted-printable can hold "=_", and a random one would change the bytes.
_BOUNDARY = "=_vertragsgen"


def header_address(address: str | None) -> str | None:
    """`address` in ASCII, or None if mail programs would not all read it as it is meant."""
    local, _, domain = (address or "").rpartition("@")
    if not (local and local.isascii() and "=?" not in local):
        return None
    # IDNA 2003, which Python has, would make another domain of one with an ß.
    labels = (
        label if label.isascii() else f"xn--{label.lower().encode('punycode').decode()}"
        for label in domain.split(".")
    )
    return f"{local}@{'.'.join(labels)}"


def email_draft(
    sender: str | None,
    to: str,
    subject: str,
    day: date | None,
    text: str,
    pdfs: Mapping[str, bytes],
) -> bytes:
    """The headers hold bare addresses, so no name can reach into them."""
    message = EmailMessage(SMTP)
    message["X-Unsent"] = "1"
    if sender:
        message["From"] = sender
    message["To"] = to
    # What looks like an encoded word would be decoded, line breaks and all.
    message["Subject"] = " ".join(subject.replace("=?", "= ?").split())
    if day:
        message["Date"] = datetime(day.year, day.month, day.day, 12, tzinfo=UTC)
    message.set_content(text, cte="quoted-printable")
    for name, data in pdfs.items():
        message.add_attachment(data, maintype="application", subtype="pdf", filename=name)
    message.set_boundary(_BOUNDARY)
    return message.as_bytes()


def as_text(blocks: Iterable[Block]) -> str:
    """Paragraphs, lists and tables; what only a page can show is left out."""
    text, in_list = "", False
    for block in blocks:
        is_item = isinstance(block, Paragraph) and block.number is not None
        if lines := "\n".join(_lines(block)):
            text += ("\n" if is_item and in_list else "\n\n") + lines
        in_list = is_item
    return text.strip()


def _lines(block: Block) -> Iterator[str]:
    if isinstance(block, Paragraph | Heading):
        yield (f"{block.number.text} " if block.number else "") + _words(block.content)
    elif isinstance(block, Table):
        rows = (*([block.head] if block.head else ()), *(row.cells for row in block.rows))
        yield from (" | ".join(map(plain, cells)) for cells in rows)


def _words(content: Inlines) -> str:
    return "".join("\n" if isinstance(each, LineBreak) else plain((each,)) for each in content)
