"""The page as a whole: its frame, its colours, and that text stays text."""

import re
from concurrent.futures import ThreadPoolExecutor

import pytest
from msgspec import Struct
from msgspec.structs import asdict, replace

from tests.writers.docx import samples
from tests.writers.docx.samples import LETTERHEAD
from tests.writers.html.reading import page_of, texts
from vertragsgen.document.blocks import Enclosure, Origin
from vertragsgen.document.tree import Letterhead
from vertragsgen.writers.html import HtmlWriter

MARKUP = """"'></title></style><script>alert(1)</script><!-- &amp; {{ 7*7 }} Łukasz"""
KEYWORDS = {"kind", "style", "align", "numbering", "profile", "colour", "sign"}


def with_suffix(value, suffix):
    """`value` with the suffix on every free text in it."""
    if isinstance(value, Struct):
        fields = {name: each for name, each in asdict(value).items() if name not in KEYWORDS}
        return replace(value, **{n: with_suffix(each, suffix) for n, each in fields.items()})
    if isinstance(value, tuple):
        return tuple(with_suffix(each, suffix) for each in value)
    return value + suffix if isinstance(value, str) else value


def contrast(*colours):
    def luminance(colour):
        shares = (int(colour[at : at + 2], 16) / 255 for at in (0, 2, 4))
        r, g, b = (s / 12.92 if s <= 0.04045 else ((s + 0.055) / 1.055) ** 2.4 for s in shares)
        return 0.2126 * r + 0.7152 * g + 0.0722 * b

    dark, light = sorted(map(luminance, colours))
    return (light + 0.05) / (dark + 0.05)


def palette(colour):
    style = page_of(samples.document(), Letterhead("Werk", colour)).findtext(".//style")
    return dict(re.findall(r"--(\w+): #(\w{6});", style))


def test_the_page_is_german_and_may_load_nothing():
    page = page_of(samples.contract())
    [policy] = page.xpath("head/meta[@http-equiv='Content-Security-Policy']/@content")
    assert page.get("lang") == "de" and page.findtext("head/title") == "Vertrag"
    assert policy.startswith("default-src 'none';") and "script" not in policy
    assert not page.xpath("//script | //link")


def test_header_and_footer_name_the_supplier():
    page = page_of(samples.document())
    assert page.xpath("//header/img/@alt") == ["Musterwärme GmbH"]
    assert [tuple(each.itertext()) for each in page.xpath("//footer/p")] == list(LETTERHEAD.footer)
    bare = page_of(samples.document(), Letterhead("Werk"))
    assert texts(bare, "//header/p | //footer") == ["Wärmeliefervertrag WLV-1", "Werk"]


def test_a_letter_opens_with_address_and_information_block():
    page = page_of(samples.letter(details=1))
    [recipient] = page.find_class("recipient")
    assert list(recipient.itertext())[:2] == ["Frau", "Dr. Erika Mustermann"]
    assert texts(page, "//dt | //dd | //h1") == ["Vertragsnummer", "WLV-0", "Betreffzeile"]


@pytest.mark.parametrize("letterhead", [LETTERHEAD, Letterhead("Werk")])
def test_no_text_anywhere_becomes_markup(letterhead):
    contract = samples.contract()
    pdf = Enclosure("plan", "pdf", b"%PDF-", "Plan", origin=Origin("plan", "marke"))
    tree = replace(contract, blocks=(*contract.blocks, pdf), letter=samples.letter().letter)

    def pieces(suffix):
        page = page_of(with_suffix(tree, suffix), with_suffix(letterhead, suffix))
        return [(e.tag, e.text or "", e.tail or "", *e.keys(), *e.values()) for e in page.iter()]

    harmless = "X" * (len(MARKUP) - 1) + "1"
    hostile = MARKUP[:-1] + "1"
    expected = [tuple(part.replace(harmless, hostile) for part in e) for e in pieces(harmless)]
    assert pieces(hostile) == expected


def test_a_stylesheet_replaces_the_built_in_one_and_cannot_leave_its_element():
    css = '\ufeffp > a { content: "</STYLE><script>" }'
    page = page_of(samples.document(), stylesheet=css)
    _, own = page.findtext(".//style").strip().split("\n")
    assert own == r'p > a { content: "<\/STYLE><script>" }'
    assert not page.xpath("//script")


@pytest.mark.parametrize("colour", ["FFFFFF", "FFE600", "9BE7FF", "777777", "FF0000", "000000"])
def test_text_is_legible_with_any_supplier_colour(colour):
    colours = palette(colour)
    assert colours["brand"] == colour.lower()
    for ink in ("accent", "grey", "text"):
        assert contrast(colours[ink], colours["tint"]) >= 4.5
        assert contrast(colours[ink], "ffffff") >= 4.5


def test_a_dark_supplier_colour_stays_as_it_is():
    assert palette("1F4E79")["accent"] == "1f4e79"


def test_equal_input_gives_equal_bytes_in_any_thread():
    trees = [with_suffix(samples.contract(), str(number)) for number in range(8)]
    with ThreadPoolExecutor(4) as pool:
        pages = list(pool.map(HtmlWriter(LETTERHEAD).write, trees))
    assert pages == [HtmlWriter(LETTERHEAD).write(tree) for tree in trees]
    assert len(set(pages)) == len(trees)
