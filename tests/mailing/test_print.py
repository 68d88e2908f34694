from decimal import Decimal
from email import message_from_bytes, policy
from io import BytesIO

import pypdfium2
import pytest
from pypdf import PdfReader, PdfWriter

from tests.documents import pdf_pages, pdf_text
from tests.mailing.office import NAMES, customer, customers, errors, read_csv, statuses
from tests.projects import copy_example, write
from vertragsgen import Project, shipped
from vertragsgen.mailing.printing.merge import RecipientPdfs, merge_pdfs
from vertragsgen.mailing.sending.postage import build_envelope, build_postage_csv, iter_sides
from vertragsgen.mailing.storage.ledger import Addressee, EnvelopePdf, LedgerEntry
from vertragsgen.writers.libreoffice import find_libreoffice

MM = 72 / 25.4


def bookmarks(data):
    reader = PdfReader(BytesIO(data))
    return [(item.title, reader.get_destination_page_number(item) + 1) for item in reader.outline]


def bundle(pages):
    writer, buffer = PdfWriter(), BytesIO()
    for _ in range(pages):
        writer.add_blank_page(595, 842)
    writer.write(buffer)
    return RecipientPdfs(f"{pages} Seiten", (EnvelopePdf("x.pdf", pages),), (buffer.getvalue(),))


def envelope(sheets, land="DE"):
    entry = LedgerEntry(
        "x", "", {}, addressee=Addressee(land=land), pieces=(EnvelopePdf("x", 2 * sheets),)
    )
    return build_envelope(entry, 0, duplex=True)


@pytest.mark.parametrize(("duplex", "starts"), [(True, [1, 5, 9]), (False, [1, 4, 8])])
def test_recipients_of_three_four_and_three_pages_start_on_front_sides(duplex, starts):
    data = merge_pdfs("Probe", [bundle(3), bundle(4), bundle(3)], duplex)
    assert [page for _, page in bookmarks(data)] == starts


def test_each_piece_copy_and_form_starts_a_sheet():
    pieces = (EnvelopePdf("brief", 1), EnvelopePdf("vertrag", 3, fronts=(1, 2), copies=2))
    copy = [(1, 0), None, (1, 1), None, (1, 2), None]
    assert list(iter_sides(pieces, duplex=True)) == [(0, 0), None, *copy, *copy]


def test_each_copy_is_followed_by_its_annex_files():
    pieces = (
        EnvelopePdf("brief", 1),
        EnvelopePdf("vertrag", 1, copies=2),
        EnvelopePdf("anlage", 1, copies=2),
    )
    assert [piece for piece, _ in iter_sides(pieces, duplex=False)] == [0, 1, 2, 1, 2]


@pytest.mark.parametrize(
    ("sheets", "name", "grams"),
    [
        (3, "standardbrief", 20),
        (4, "kompaktbrief", 25),
        (8, "kompaktbrief", 45),
        (9, "grossbrief", 70),
        (95, "grossbrief", 500),
        (96, "maxibrief", 505),
        (195, "maxibrief", 1000),
        (196, "paket", 1005),
    ],
)
def test_postage_classes_change_at_their_weights(sheets, name, grams):
    assert (envelope(sheets).postage.name, envelope(sheets).grams) == (name, grams)


def test_the_postage_has_a_total_only_if_each_class_has_a_price():
    envelopes = [envelope(3), envelope(2, "AT"), envelope(1)]
    prices = {"standardbrief": Decimal("0.95")}
    assert build_postage_csv(envelopes, prices).decode().splitlines()[1:] == [
        "Standardbrief;2;4;30;0,95;1,90",
        "Standardbrief Ausland;1;2;15;;",
        "Summe;3;6;45;;",
    ]
    prices["standardbrief_ausland"] = Decimal("1.25")
    assert build_postage_csv(envelopes, prices).endswith(b"Summe;3;6;45;;3,15\r\n")


def test_an_envelope_holds_the_letter_and_the_copies_with_their_forms(office):
    office.run([customer(1, optionen__mandat="ja")], print_files=True)
    data = office.batch.print_files[0].read_bytes()
    pages = pdf_pages(data)
    assert [bool(page) for page in pages] == [True, False] * 5
    assert "Sehr geehrte Frau Ahorn" in pages[0] and "Mandat (Anlage 1)" in pages[0]
    assert ["ziegelrot" in page for page in pages[::2]] == [False, True, False, True, False]
    assert ["abbuchen" in page for page in pages[::2]] == [False, False, True, False, True]
    root = PdfReader(BytesIO(data)).root_object
    assert not {"/Metadata", "/StructTreeRoot", "/MarkInfo", "/OutputIntents"} & set(root)


def test_volumes_are_sorted_by_class_and_postcode_and_bounded(office):
    office.set({"serie.seiten_je_datei": 12})
    rows = [
        customer(1, PLZ="90000"),
        customer(2, PLZ="01067", optionen__mandat="ja"),
        customer(3, PLZ="1010", Land="Österreich"),
        customer(4, PLZ="50000"),
        customer(5, PLZ="09999"),
    ]
    office.run(rows, print_files=True)
    *volumes, postage = office.batch.print_files
    found = {
        path.name: [(title.split(" · ")[-1], page) for title, page in bookmarks(path.read_bytes())]
        for path in volumes
    }
    assert found == {
        "0001-standardbrief.pdf": [("W-5", 1), ("W-4", 7)],
        "0002-standardbrief.pdf": [("W-1", 1)],
        "0003-standardbrief_ausland.pdf": [("W-3", 1)],
        "0004-kompaktbrief.pdf": [("W-2", 1)],
    }
    assert [row["Sendungen"] for row in read_csv(postage)] == ["3", "1", "1", "5"]
    assert "ÖSTERREICH" in pdf_pages(volumes[2].read_bytes())[0]
    for name, row in zip(NAMES, office.report(), strict=False):
        pages = pdf_pages((office.out / row["Druckdatei"]).read_bytes())
        assert name in pages[int(row["Ab Seite"]) - 1]


@pytest.mark.parametrize(
    ("profile", "left", "top", "right", "bottom"),
    [
        ("din5008b", 20, 62.7, 105, 90),
        ("din5008a", 20, 44.7, 105, 72),
        ("epost", 23, 69, 108, 90),
        ("pingen", 22, 60, 107.5, 85.5),
    ],
)
def test_the_address_lies_inside_the_window(office, profile, left, top, right, bottom):
    office.set({"briefkopf.adressprofil": profile})
    firm = "Gemeinnützige Wohnungsbaugenossenschaft Musterfeld eG"
    row = customer(1, Firma=firm, kunde__zusatz="Haus 2", PLZ="8001", Land="CH")
    office.run([row], print_files=True)
    document = pypdfium2.PdfDocument(office.batch.print_files[0].read_bytes())
    page = document[0]
    text, height = page.get_textpage(), page.get_height()
    inside = ""
    for index in range(text.count_chars()):
        x0, y0, x1, y1 = text.get_charbox(index)
        across = left * MM <= x0 and x1 <= right * MM
        if across and top * MM <= height - y1 and height - y0 <= bottom * MM:
            inside += text.get_text_range(index, 1)
    document.close()
    address = f"{firm} Haus 2 Frau Jördis Ahorn Erlenweg 1 8001 MUSTERSTADT SCHWEIZ"
    assert "".join(inside.split()) == "".join(address.split())


def test_an_address_too_long_for_the_window_is_a_finding(office, cli):
    rows = [customer(n, Firma="Wohnungsbau " * words) for n, words in enumerate((3, 6, 18), 1)]
    results = office.run(rows, print_files=True)
    levels = [[f.level for f in r.findings if f.rule == "anschrift-zu-lang"] for r in results]
    assert levels == [[], ["warnung"], ["fehler"]]
    assert cli("check", office.table).out.count("[anschrift-zu-lang]") >= 1


def test_the_cover_letter_is_a_clause_and_bears_the_given_date(office):
    clause = (
        "---\ntitel: Post\n---\nAnbei {{ sendung.exemplare | worte }} für {{ abschlag.netto }}."
    )
    write(office.root / "clauses/anschreiben.md", clause)
    office.set({"serie.exemplare": 3, "serie.duplex": "nein"})
    office.run(customers(1), print_files=True, dated="03.02.2027")
    pages = pdf_pages(office.batch.print_files[0].read_bytes())
    assert len(pages) == 4
    assert "Anbei drei für" in pages[0] and "3. Februar 2027" in pages[0]


def test_blank_forms_can_be_mailed_to_a_list_of_addresses(office):
    office.set({"vorgaben.objekt": None, "vorgaben.lieferbeginn": None})
    assert statuses(office.run(customers(1), mode="blanko", print_files=True)) == ["erstellt"]
    letter, *form = pdf_pages(office.batch.print_files[0].read_bytes())
    assert "Ahorn" in letter and "Ahorn" not in "".join(form)
    assert "ergänzen Sie" in letter and "Angaben zu Ihnen" not in letter


@pytest.mark.parametrize(("chosen", "asked"), [("ja", True), ("nein", False)])
def test_a_form_that_was_not_chosen_need_not_come_back(office, chosen, asked):
    office.run(customers(1, optionen__mandat=chosen), mode="angekreuzt", print_files=True)
    letter, *contract = pdf_pages(office.batch.print_files[0].read_bytes())
    assert "Bitte abbuchen" in "".join(contract)
    assert ("unterschrieben zurück" in letter) is asked


@pytest.mark.parametrize("addition", ["", " nach § 355 BGB", " für {{ den Kunden }}"])
def test_a_consumer_is_not_asked_to_send_back_the_withdrawal_form(tmp_path, addition):
    root = copy_example(tmp_path, "waermelieferung")
    for name in ("Widerrufsbelehrung", "Widerrufsformular"):
        text = (shipped.CLAUSES / f"anlagen/{name.lower()}.md").read_text("utf-8")
        titled = text.replace(f"titel: {name}", f"titel: {name}{addition}")
        write(root / f"clauses/{name.lower()}.md", titled)
    clause = "---\ntitel: Post\n---\nZurück: {{ sendung.formulare }}. Siehe {{ sendung.widerruf }}."
    write(root / "clauses/anschreiben.md", clause)
    with Project.load(root).batch(root / "kunden.csv", tmp_path, print_files=True, jobs=1) as batch:
        letter = pdf_text(next(batch).files[-1].read_bytes())
    assert (
        "Lastschrift" in letter and "Siehe Anlage" in letter and "Widerrufsformular" not in letter
    )


def test_price_letters_are_their_own_cover_and_go_only_where_a_price_changes(office, cli):
    office.save([customer(1), customer(2, Lieferbeginn="01.03.2028")])
    flags = ("--document", "preisanpassung", "--on", "2028-01-01", "--dated", "2027-11-15")
    call = cli(
        "batch",
        office.table,
        *flags,
        "--out",
        office.out,
        "--print",
        "--email",
        "--json",
        "--jobs",
        1,
    )
    assert (call.code, call.json["erstellt"], call.json["entfallen"]) == (0, 1, 1)
    first, second = office.report()
    assert (second["Status"], second["Kunde"], second["Dateien"]) == (
        "kein Brief",
        "Jördis Birke",
        "",
    )
    letter = pdf_pages((office.out / "W-1-preisanpassung-2028-01-01.pdf").read_bytes())
    assert list(filter(None, pdf_pages((office.out / first["Druckdatei"]).read_bytes()))) == letter
    assert "550,00" in " ".join(letter) and "15. November 2027" in letter[0]
    assert [path.name for path in (office.out / "email").iterdir()] == [
        "W-1-preisanpassung-2028-01-01.eml"
    ]


def read_draft(path):
    return message_from_bytes(path.read_bytes(), policy=policy.default)


def test_an_email_draft_has_the_letters_text_and_the_pdf(office):
    _, without = office.run([customer(1, Email="j@faß.example"), customer(2, Email="")], email=True)
    draft = read_draft(office.out / "email/W-1.eml")
    assert (draft["From"], draft["To"]) == ("post@probewaerme.example", "j@xn--fa-hia.example")
    assert draft["X-Unsent"] == "1"
    assert draft.get_body().get_content().startswith("Sehr geehrte Frau Ahorn,")
    [attachment] = draft.iter_attachments()
    assert attachment.get_content() == (office.out / "W-1.pdf").read_bytes()
    assert without.status == "erstellt" and "email-fehlt" in [f.rule for f in without.findings]
    assert not (office.out / "email/W-2.eml").exists()


def test_an_address_with_a_stray_dot_is_reported_and_gets_no_draft(office):
    [result] = office.run([customer(1, Email="max..muster@example.org")], email=True)
    assert {"email-ungueltig", "email-fehlt"} <= {f.rule for f in result.findings}
    assert result.status == "erstellt" and not (office.out / "email/W-1.eml").exists()


@pytest.mark.parametrize(
    "text", ["X\r\nBcc: b@post.example", "=?utf-8?q?=0D=0ABcc:_b@post.example?="]
)
def test_no_cell_can_add_a_header(office, text):
    write(office.root / "clauses/anschreiben.md", '---\ntitel: "Für {{ kunde.name }}"\n---\nHallo')
    rows = [
        customer(1, Vertragsnummer=text),
        customer(2, Email=f"a@post.example{text}"),
    ]
    first, second = office.run(rows, email=True, values={"kunde.nachname": text})
    assert set(read_draft(first.files[-1])) == {
        *("X-Unsent", "From", "To", "Subject", "Date", "MIME-Version", "Content-Type")
    }
    assert "\n" not in read_draft(first.files[-1])["Subject"]
    assert errors(second)


@pytest.mark.skipif(not find_libreoffice(), reason="needs LibreOffice")
def test_a_word_template_is_printed_through_libreoffice_as_its_own_letter(office):
    from tests.writers.docx.word_files import word_file

    template = office.root / "gruss.docx"
    template.write_bytes(word_file("Hallo {{ kunde.name }}"))
    office.run(customers(1), template=template, pdf_engine="libreoffice", print_files=True)
    assert pdf_pages(office.batch.print_files[0].read_bytes()) == ["Hallo Jördis Ahorn", ""]
