"""Documents that use every kind of block."""

from datetime import date
from decimal import Decimal
from io import BytesIO

from PIL import Image, ImageDraw

from vertragsgen.document import blocks as b
from vertragsgen.document.inline import Blank, Checkbox, LineBreak, Reference, Text
from vertragsgen.document.math import Brackets, Figure, Fraction, Operator, Symbol
from vertragsgen.document.tree import Annex, Document, Letterhead, LetterOpening, Picture

AWKWARD = (
    "Müller & Söhne <GbR>",
    "{{ 7*7 }}",
    "#panic() *x* $5 [A] \\",
    "Łukasz Şahin-Nguyễn",
    '{_{ "a" %_} &amp; ]]>',
)
PROSE = (
    "Der Lieferant versorgt das Gebäude mit Wärme für Raumheizung und Trinkwassererwärmung. Er "
    "hält die Wärmeerzeugungsanlage während der gesamten Vertragslaufzeit betriebsbereit und "
    "kündigt Versorgungsunterbrechungen rechtzeitig an."
)


def picture(size=(450, 140), kind="PNG", **options):
    image = Image.new("RGB", size, "#2E7D5B")
    ImageDraw.Draw(image).ellipse((10, 10, 130, 130), "white")
    buffer = BytesIO()
    image.save(buffer, kind, **options)
    return buffer.getvalue()


LETTERHEAD = Letterhead(
    "Musterwärme GmbH",
    "2E7D5B",
    Picture("png", picture()),
    (
        ("Musterwärme GmbH", "Am Kesselhaus 1", "00001 Musterstadt"),
        ("Telefon 0000 1234", "post@musterwaerme.example"),
        ("Amtsgericht Musterstadt", "HRB 0000"),
        ("Musterbank", "DE00 0000 0000 0000 0000 00"),
    ),
)


def text(words, **look):
    return (Text(words, **look),)


def document(*blocks, **details):
    title = text("Wärmeliefervertrag WLV-1")
    usual = {"title": "Vertrag", "running_title": title, "author": "Musterwärme GmbH"}
    return Document(day=date(2027, 1, 15), blocks=blocks, **usual | details)


def section(value, scheme="dezimal", kind="section"):
    shown = f"§\u00a0{value}" if scheme == "paragraphen" and kind == "section" else str(value)
    number = b.Number(kind, value, shown)
    level = 1 if kind == "section" else 2
    return b.Heading(level, text(f"Lieferung und Abnahme {value}"), number, f"{kind}_{value}")


def paragraph(parent, value, scheme="dezimal", content=None, anchor=None):
    shown = f"{parent}.{value}" if scheme == "dezimal" and parent is not None else f"({value})"
    return b.Paragraph(content or text(PROSE), b.Number("paragraph", value, shown), anchor)


def letter_item(value, anchor=None, indented=True):
    number = b.Number("letter", value, f"{chr(96 + value)})")
    return b.Paragraph(text("die Wartung der Übergabestation,"), number, anchor, indented=indented)


def annex(value, *blocks, **details):
    number = b.Number("annex", value, f"Anhang\u00a0{value}")
    return Annex(
        number, f"Preisblatt und Erläuterungen {value}", f"annex_{value}", blocks, **details
    )


def price_table(rows=3):
    body = [
        b.Row((text(f"Grundpreis {n}"), text("555,00 €"), text("660,45 €"))) for n in range(rows)
    ]
    total = b.Row((text("Summe"), text("1.665,00 €"), (Blank(60),)), total=True)
    columns = (b.Column(3), b.Column(1, "right"), b.Column(1, "right"))
    return b.Table(columns, (*body, total), (text("Position"), text("netto"), text("brutto")), True)


SHARE = (Figure("0,4"), Operator("+"), Figure("0,6"), Operator("×"))
RATIO = Fraction((Symbol("G"),), (Symbol("G", "0"),))
FORMULA = b.Formula(
    (
        (Symbol("AP"), Operator("="), Symbol("AP", "0"), Operator("×"), Brackets((*SHARE, RATIO))),
        (Operator("≈"), Figure("12,35 ct/kWh")),
    ),
    indented=True,
)
TERM = (
    Operator("+"),
    Figure("0,15"),
    Operator("×"),
    Fraction((Figure("123,45"),), (Figure("98,7"),)),
)
LONG_FORMULA = b.Formula(
    ((*FORMULA.rows[0][:4], Brackets((Figure("0,1"), *TERM * 9)), Operator("+"), Symbol("Ende")),)
)
CHART = b.Chart(
    "Arbeitspreis seit 2027",
    tuple(
        b.ChartPoint(date(year, 1, 1), Decimal(value), f"01.01.{year}", f"{value},00 ct")
        for year, value in ((2027, 11), (2028, 13), (2029, 12), (2030, 14))
    ),
)
SIGNATURES = b.Signatures(
    (
        b.Signer("Kunde", text("Dr. Erika Mustermann", field="kunde.name")),
        b.Signer("Lieferant", (Text("Musterwärme GmbH"), LineBreak(), Text("Max Muster"))),
    )
)


def contract(scheme="dezimal", sections=4):
    headings = [section(value, scheme) for value in range(sections)]
    target = paragraph(1, 2, scheme, anchor="target")
    references = (
        *(Text("Es gelten "), Reference("section_0", headings[0].number.text), Text(", ")),
        *(Reference("target", target.number.text), Text(" Buchstabe "), Reference("item", "b)")),
        *(Text(" und "), Reference("annex_2", "Anhang\u00a02"), Text(" Teil ")),
        *(Reference("part_2", "2", struck=True), Text(".")),
    )
    bullet = b.Number("bullet", 1, "–")
    clauses = [
        *(headings[0], paragraph(0, 1, scheme, references)),
        *(headings[1], paragraph(1, 1, scheme), target, letter_item(1), letter_item(2, "item")),
        b.Paragraph(text(PROSE), indented=True),
        paragraph(1, 3, scheme, (Checkbox(True), Text(" Die Frist beträgt "), Blank(), Text("."))),
        b.Paragraph((Checkbox(False), Text(" " + PROSE)), indented=True, muted=True),
        *(price_table(), paragraph(1, 4, scheme), FORMULA),
        b.Paragraph(text("Wichtiger Hinweis", bold=True), style="notice"),
        b.Paragraph(text(PROSE), bullet, style="notice"),
        b.Paragraph(text(PROSE), style="small"),
    ]
    for heading in headings[2:]:
        clauses += [heading, *(paragraph(heading.number.value, n, scheme) for n in range(1, 8))]
    facts = b.Table(
        (b.Column(1), b.Column(2)),
        (b.Row((text("Lieferbeginn"), text("01.10.2027"))), b.Row((text("Zweck"), text(PROSE)))),
    )
    statute = [
        block
        for number in range(1, 16)
        for block in (
            b.Heading(3, text(f"§ {number} Gegenstand")),
            *(paragraph(None, 1), paragraph(None, 2), letter_item(1)),
        )
    ]
    annexes = (
        annex(
            1,
            *(section(1, kind="part"), paragraph(1, 1, scheme), facts, price_table(40)),
            *(section(2, kind="part"), letter_item(1, indented=False), paragraph(2, 1, scheme)),
            CHART,
        ),
        annex(2, *statute, compact=True),
        annex(3, b.Enclosure("plan.jpg", "jpeg", picture((1600, 2400), "JPEG"), "Lageplan")),
        Annex(None, "Widerrufsformular", "form", (b.Paragraph(text(PROSE)), SIGNATURES)),
    )
    entries = [b.ContentsEntry(h.number.text, h.content[0].text, h.anchor) for h in headings]
    entries += [
        b.ContentsEntry(a.number.text if a.number else "", a.title, a.anchor, True) for a in annexes
    ]
    parties = tuple(
        b.Party(lead, (text(name, bold=True), text("Musterweg 1a, 01067 Dresden")), text(role))
        for lead, name, role in (
            ("zwischen", "Dr. Erika Mustermann", "– nachfolgend „Kunde“ genannt –"),
            ("und", "Musterwärme GmbH", "– nachfolgend „Lieferant“ genannt –"),
        )
    )
    return document(
        *(
            b.Title("Wärmeliefervertrag", "Nr. WLV-1", cover=True),
            b.Parties(parties),
            b.PageBreak(),
        ),
        b.Contents("Inhalt", tuple(entries)),
        *(b.Heading(1, text("Präambel")), b.Paragraph(text(PROSE)), *clauses, SIGNATURES),
        annexes=annexes,
        numbering=scheme,
        annex_term="Anhang",
    )


def letter(profile="din5008b", details=3):
    recipient = (
        "Frau",
        "Dr. Erika Mustermann",
        "Hinterhaus",
        "Musterweg 1a",
        "01067 Dresden",
        "ENDE",
    )
    opening = LetterOpening(
        profile,
        "Absenderzeile · Am Kesselhaus 1 · 00001 Musterstadt",
        tuple(map(text, recipient)),
        tuple(("Vertragsnummer", text(f"WLV-{n}")) for n in range(details)),
    )
    return document(b.Paragraph(text(PROSE)), CHART, title="Betreffzeile", letter=opening)
