import re
from random import Random

import pytest

from tests.writers.docx.reading import BODY, changed, members, paragraphs, refusal, rewritten
from tests.writers.docx.samples import document
from tests.writers.docx.word_files import RELATIONSHIPS, with_body, with_link, word_file
from vertragsgen import limits
from vertragsgen.document.tree import Letterhead
from vertragsgen.findings import VertragsgenError
from vertragsgen.writers.docx import DocxWriter
from vertragsgen.writers.docx.frame.prepared import FRAME_PATH
from vertragsgen.writers.docx.templating.template import WordTemplate

PLAIN = word_file("Text")
TYPES = "[Content_Types].xml"
ADDRESS = "https://bilder.invalid/logo.png"


def as_template(data):
    return WordTemplate(data, "eigen.docx").fill({"logo": None, "kopfzeile": "", "fusszeile": []})


def as_letterhead(data):
    return DocxWriter(Letterhead("Musterwärme"), data, "eigen.docx").write(document())


def field(*pieces):
    mark = '<w:r><w:fldChar w:fldCharType="{}"/></w:r>'.format
    runs = "".join(f"<w:r><w:instrText>{piece}</w:instrText></w:r>" for piece in pieces)
    return f"<w:p>{mark('begin')}{runs}{mark('end')}</w:p>"


def old_picture(attribute):
    return with_body(
        f"<w:p><w:r><w:pict><v:shape><v:imagedata {attribute}/></v:shape></w:pict></w:r></w:p>"
    )


REFUSED = {
    "empty": (b"", "beschädigt"),
    "old format": (b"\xd0\xcf\x11\xe0" + bytes(600), "beschädigt"),
    "cut off": (PLAIN[:-200], "beschädigt"),
    "broken XML": (changed(PLAIN, BODY, "</w:body>", ""), "beschädigt"),
    "spreadsheet": (
        changed(PLAIN, TYPES, "wordprocessingml.document.main", "x.sheet"),
        "keine Word",
    ),
    "entity": (
        changed(PLAIN, BODY, "<w:document", '<!DOCTYPE a [<!ENTITY e SYSTEM "x.txt">]><w:document'),
        "beschädigt",
    ),
    "too much text": (changed(PLAIN, BODY, "Text", " " * limits.WORD_XML_BYTES), "größer als"),
    "macros": (changed(PLAIN, TYPES, "document.main", "document.macroEnabled.main"), "Makros"),
    "linked picture": (with_link(PLAIN, "image", ADDRESS), ADDRESS),
    "undeclared link": (with_link(PLAIN, "image", ADDRESS, "Internal"), ADDRESS),
    "link to a file": (with_link(PLAIN, "hyperlink", "file:///plan.txt"), "plan.txt"),
    "picture at a hyperlink": (
        with_link(old_picture('r:id="link"'), "hyperlink", ADDRESS),
        ADDRESS,
    ),
    "picture at an address": (old_picture(f'src="{ADDRESS}"'), ADDRESS),
    "SVG": (changed(PLAIN, "word/a.svg", "", f'<svg><image href="{ADDRESS}"/></svg>'), ADDRESS),
    "embedded file": (with_link(PLAIN, "aFChunk", "a.html", "Internal"), "eingebettet"),
    "embedded workbook": (
        with_body('<w:p><w:r><w:object><o:OLEObject Type="Embed"/></w:object></w:r></w:p>'),
        "eingebettet",
    ),
    "another prefix": (
        rewritten(PLAIN, lambda xml: re.sub(rb"\bw(?=:)|(?<=xmlns:)w(?==)", b"x", xml)),
        "beschädigt",
    ),
    "field": (with_body(field(" Include", "Text plan.txt")), "INCLUDETEXT"),
    "simple field": (with_body('<w:p><w:fldSimple w:instr="DDEAUTO a b"/></w:p>'), "DDEAUTO"),
}


@pytest.mark.parametrize("use", [as_template, as_letterhead])
@pytest.mark.parametrize("case", REFUSED)
def test_a_damaged_or_fetching_file_is_refused(case, use):
    data, said = REFUSED[case]
    [finding] = refusal(use, data)
    assert said in finding.text
    assert finding.file == "eigen.docx"


def test_tags_cannot_put_a_fetching_field_together():
    pieces = "INCL</w:instrText><w:t>{{ 'UDE' }}</w:t><w:instrText>TEXT plan.txt"
    [finding] = refusal(as_template, with_body(field(pieces)))
    assert "INCLUDETEXT" in finding.text


def test_an_embedded_font_that_begins_like_xml_stays():
    scrambled = "<k\x13\x02 Arial\0\0\x04"
    data = as_template(changed(PLAIN, "word/fonts/font1.odttf", "", scrambled))
    assert members(data)["word/fonts/font1.odttf"] == scrambled.encode()


def test_hyperlinks_and_ordinary_fields_stay():
    link = '<w:p><w:hyperlink r:id="link"><w:r><w:t>Link</w:t></w:r></w:hyperlink></w:p>'
    data = as_template(with_link(with_body(link + field("PAGE")), "hyperlink", ADDRESS))
    assert paragraphs(data)[0] == "Link"
    assert ADDRESS.encode() in members(data)["word/_rels/document.xml.rels"]


@pytest.mark.parametrize("use", [as_template, as_letterhead])
def test_a_dotx_becomes_a_document_and_forgets_its_own_template(use):
    data = changed(PLAIN, TYPES, "document.main", "template.main")
    data = changed(
        data, "word/settings.xml", "<w:defaultTab", '<w:attachedTemplate r:id="a"/><w:defaultTab'
    )
    data = changed(
        data,
        "word/_rels/settings.xml.rels",
        "",
        '<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">'
        f'<Relationship Id="a" Type="{RELATIONSHIPS}/attachedTemplate" TargetMode="External"'
        ' Target="file:///Brief.dotx"/></Relationships>',
    )
    content = b"".join(members(use(data)).values())
    assert b"document.main" in content
    assert b"template.main" not in content
    assert b"attachedTemplate" not in content


@pytest.mark.parametrize("use", [as_template, as_letterhead])
def test_a_file_with_any_element_or_attribute_missing_gives_a_document_or_findings(use):
    random, frame, outcomes = Random(1), FRAME_PATH.read_bytes(), set()
    parts = members(frame)
    for _ in range(60):
        name = random.choice(sorted(parts))
        piece = random.choice(re.findall(r'<[^<>]+/>| [\w:]+="[^"]*"', parts[name].decode()))
        try:
            outcomes.add(use(changed(frame, name, piece, ""))[:2])
        except VertragsgenError as error:
            outcomes.add(error.findings[0].file)
    assert outcomes == {b"PK", "eigen.docx"}
