"""Documents to draw, and ways to read a PDF back."""

import re
import shutil
import subprocess
from datetime import date
from decimal import Decimal
from io import BytesIO

import pytest
from PIL import Image, ImageDraw
from pypdf import PdfReader

from vertragsgen.document import blocks as b
from vertragsgen.document.inline import Blank, Checkbox, LineBreak, Reference, Text
from vertragsgen.document.math import Brackets, Figure, Fraction, Operator, Symbol
from vertragsgen.document.tree import Annex, Document, Letterhead, LetterOpening, Picture
from vertragsgen.findings import VertragsgenError

MM = 25.4 / 72
PROSE = (
    "Der Lieferant versorgt das Gebäude des Kunden ganzjährig mit Wärme für Raumheizung und "
    "Trinkwassererwärmung. Die Übergabestation bleibt während der Vertragslaufzeit sein Eigentum; "
    "Instandhaltungsmaßnahmen kündigt er rechtzeitig an. "
)


def picture(size=(450, 140), kind="PNG", mode="RGB", **options):
    image = Image.new("RGB", size, "#dde8f3")
    ImageDraw.Draw(image).ellipse((0, 0, size[0] // 3, size[1] // 2), "#1f4e79")
    buffer = BytesIO()
    image.convert(mode).save(buffer, kind, **options)
    return buffer.getvalue()


LETTERHEAD = Letterhead(
    "Wärmewerk Beispielstadt GmbH",
    logo=Picture("png", picture()),
    footer=(
        ("Wärmewerk Beispielstadt GmbH", "Kesselweg 1", "00000 Beispielstadt"),
        ("Telefon 0000 1234", "post@waerme.example"),
        ("Amtsgericht Beispielstadt", "HRB 0000", "Geschäftsführung: A. Muster"),
        ("Beispielbank", "DE00 0000 0000 0000 0000 00"),
    ),
)


def say(text, **marks):
    return (Text(text, **marks),)


def paragraph(text, **options):
    return b.Paragraph(say(text), **options)


def document(*blocks, annexes=(), letter=None, running="Vertrag WLV-1"):
    day = date(2027, 1, 15)
    return Document("Liefervertrag", say(running), "Wärmewerk", day, blocks, annexes, letter=letter)


def annex(count, *blocks, **options):
    number = b.Number("annex", count, f"Anhang\xa0{count}")
    return Annex(number, f"Beiblatt {'ABCDEFGH'[count - 1]}", f"a{count}", blocks, **options)


def table(*rows, head=None, **options):
    columns = (b.Column(2), *[b.Column(1, "right")] * (len(rows[0]) - 1))
    drawn = tuple(b.Row(tuple(say(cell, field="x") for cell in row)) for row in rows)
    return b.Table(columns, drawn, head and tuple(map(say, head)), **options)


def formula(terms):
    weighted = []
    for count in range(terms):
        ratio = Fraction((Symbol(f"I{count}"),), (Symbol(f"I{count}", "0"),))
        weighted += [Operator("+"), Figure("0,25"), Operator("×"), ratio]
    factor = Brackets((Figure("0,30"), *weighted))
    first = (Symbol("AP"), Operator("="), Symbol("AP", "0"), Operator("×"), factor)
    return b.Formula((first, (Operator("≈"), Figure("12,34 ct/kWh"))), indented=True)


def chart(count):
    days = [date(2020 + step // 4, 1 + step % 4 * 3, 1) for step in range(count)]
    values = [Decimal(100 + step + step * 7 % 11) / 10 for step in range(count)]
    points = (
        b.ChartPoint(day, value, f"{day:%d.%m.%Y}", f"{value:.2f}".replace(".", ","))
        for day, value in zip(days, values, strict=True)
    )
    return b.Chart("Verlauf des Arbeitspreises", tuple(points))


def letter(profile, recipient=("Frau", "Erika Mustermann", "Musterweg 1a", "01067 Dresden")):
    details = (("Vertragsnummer", say("WLV-1")), ("Datum", say("15.01.2027")))
    sender = "Absenderwerk · Kesselweg 1 · 00000 Beispielstadt"
    opening = LetterOpening(profile, sender, tuple(map(say, recipient)), details)
    return document(paragraph("Guten Tag,"), paragraph(PROSE), letter=opening)


SIGNATURES = b.Signatures((b.Signer("Kunde", say("Erika Mustermann")), b.Signer("Lieferant", ())))


def section(count, customer):
    def numbered(kind, value, text, content, **options):
        return b.Paragraph(content, b.Number(kind, value, text), **options)

    cited = (Text(PROSE + "Es gilt Ziffer "), Reference("p1", "1.1"), Text(f" ({count})."))
    named = (Text("Kunde ist "), Text(customer, field="kunde.nachname"), Text(". " + PROSE))
    return (
        b.Heading(
            1, say(f"Abschnitt {count}"), b.Number("section", count, str(count)), f"s{count}"
        ),
        numbered("paragraph", 1, f"{count}.1", say(PROSE * 2), anchor=f"p{count}"),
        numbered("paragraph", 2, f"{count}.2", cited, keep_with_next=True),
        numbered("letter", 1, "a)", named, indented=True),
        numbered("bullet", 1, "–", say(PROSE), indented=True),
    )


def contract(customer="Erika Mustermann", sections=3):
    """A document with every kind of block."""
    annexes = (
        annex(
            1,
            b.Heading(3, say("Vorbemerkung")),
            b.Heading(2, say("Preise"), b.Number("part", 1, "1")),
            table(*[(f"Posten {n}", "1.234,56 €", "19 %") for n in range(5)], head="ABC"),
            *(formula(2), formula(9), chart(4), chart(40)),
        ),
        annex(2, *(b.Heading(3, say("§ 1 Gegenstand")), paragraph(PROSE * 3)) * 12, compact=True),
        annex(3, paragraph(PROSE, style="small"), SIGNATURES, returnable=True),
        annex(4, paragraph(PROSE), b.Enclosure("plan.png", "png", picture((900, 1400)), "Plan")),
    )
    entries = [b.ContentsEntry(str(n), f"Abschnitt {n}", f"s{n}") for n in range(1, sections + 1)]
    entries += [
        b.ContentsEntry(each.number.text, each.title, each.anchor, True) for each in annexes
    ]
    parties = (
        b.Party("zwischen", (say(customer, bold=True), say("Musterweg 1a")), say("– Kunde –")),
        b.Party("und", (say("Wärmewerk", bold=True),), say("– Lieferant –")),
    )
    choice = (Checkbox(True), Text(" ja "), Checkbox(False), Text(" nein", struck=True))
    form = (LineBreak(), Text("CO"), Text("2", subscript=True), Text(" in kg: ", italic=True))
    return document(
        b.Title("Liefervertrag", "Nummer WLV-1", cover=True),
        b.Parties(parties),
        b.Contents("Inhalt", tuple(entries)),
        b.PageBreak(),
        *(block for count in range(1, sections + 1) for block in section(count, customer)),
        b.Paragraph((*choice, *form, Blank()), indented=True),
        paragraph(PROSE, muted=True, indented=True),
        *[paragraph(PROSE, style="notice")] * 2,
        table(("Kunde", customer), ("Leistung", "18 kW"), indented=True),
        paragraph("Ende des Vertrags", style="centered"),
        SIGNATURES,
        annexes=annexes,
        running=f"Vertrag WLV-1 · {customer}",
    )


def reader(pdf):
    return PdfReader(BytesIO(pdf.data))


def page_texts(pdf):
    return [re.sub(r"\s+", " ", page.extract_text()) for page in reader(pdf).pages]


def squeezed(pdf):
    """All characters of the file, without regard to spaces and line ends."""
    return "".join(page_texts(pdf)).replace(" ", "")


def word_boxes(pdf):
    """(word, left, top, right, bottom) in millimetres, as Poppler sees them."""
    if not shutil.which("pdftotext"):
        pytest.skip("needs pdftotext")
    command = ["pdftotext", "-bbox", "-", "-"]
    listing = subprocess.run(command, input=pdf.data, capture_output=True, check=True).stdout
    pattern = r'xMin="(.+?)" yMin="(.+?)" xMax="(.+?)" yMax="(.+?)">(.+?)</word>'
    found = re.findall(pattern, listing.decode())
    return [(word, *(float(side) * MM for side in sides)) for *sides, word in found]


def refusal(action, *arguments, **options):
    with pytest.raises(VertragsgenError) as caught:
        action(*arguments, **options)
    return caught.value.findings
