"""Builds an e-mail as a file that a mail program opens as a draft. Nothing is sent."""

from collections.abc import Iterable, Iterator, Mapping
from datetime import UTC, date, datetime
from email.message import EmailMessage
from email.policy import SMTP

from vertragsgen.document.blocks import Block, Heading, Paragraph, Table
from vertragsgen.document.inline import LineBreak, plain
from vertragsgen.inputs.identifiers import explain_email_fault

# Neither base64 nor quoted-printable can hold "=_", and a random boundary would change the bytes.
_BOUNDARY = "=_vertragsgen"


def encode_address(address: str | None) -> str | None:
    """Encode an address as ASCII. Return None if some mail programs would misread it."""
    local, _, domain = (address or "").rpartition("@")
    if not (local and local.isascii() and "=?" not in local) or explain_email_fault(address or ""):
        return None
    # IDNA 2003, which Python has, would turn a domain with an ß into a different one.
    labels = (
        label if label.isascii() else f"xn--{label.lower().encode('punycode').decode()}"
        for label in domain.split(".")
    )
    return f"{local}@{'.'.join(labels)}"


def build_email_draft(
    sender: str | None,
    to: str,
    subject: str,
    day: date | None,
    text: str,
    pdfs: Mapping[str, bytes],
) -> bytes:
    """Build an `.eml` file. Its headers hold bare addresses, so a name cannot inject a header."""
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


def render_plain_text(blocks: Iterable[Block]) -> str:
    """Render paragraphs, lists and tables as plain text, and leave out all other blocks."""
    text, in_list = "", False
    for block in blocks:
        is_item = isinstance(block, Paragraph) and block.number is not None
        if lines := "\n".join(_render_lines(block)):
            text += ("\n" if is_item and in_list else "\n\n") + lines
        in_list = is_item
    return text.strip()


def _render_lines(block: Block) -> Iterator[str]:
    if isinstance(block, Paragraph | Heading):
        words = ("\n" if isinstance(each, LineBreak) else plain((each,)) for each in block.content)
        yield (f"{block.number.text} " if block.number else "") + "".join(words)
    elif isinstance(block, Table):
        rows = (*([block.head] if block.head else ()), *(row.cells for row in block.rows))
        yield from (" | ".join(map(plain, cells)) for cells in rows)
