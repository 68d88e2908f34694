"""Parses what stands within a paragraph: emphasis, values, references and alternatives."""

import re

from vertragsgen.clause_library.parsing import AlternativeStack, ParseContext
from vertragsgen.clause_library.syntax import Guard, Link, Phrase, Phrases, Placeholder, Span
from vertragsgen.document.inline import Blank, Checkbox, LineBreak, Text
from vertragsgen.findings import suggest
from vertragsgen.german.errors import quoted
from vertragsgen.german.text import bind_citations

_FILTERS = ("genitiv", "dativ", "akkusativ", "worte", "zahl")
_MAX_BLANK_WIDTH_MM = 150

_TOKEN = re.compile(
    r"""(?=[\\{}\[\]*_])(?:
      \\(?P<escaped>[^\w\s]|_) | (?P<newline>\\\n[ ]*)
    | \{\{(?P<tag>[^{}]*)\}\} | \[\[(?P<link>[^\[\]]*)\]\] | \{(?P<word>[^{}]*)\}
    | (?P<asterisk>(?<=\()\*+(?=\))) | (?P<stars>\*{1,3}) | (?P<gap>_{3,})
    | (?P<box>\[[ ]\]) | (?P<stray>[{}]|\[\[|\]\]))""",
    re.VERBOSE,
)
_PATH = re.compile(r"[^\W\d][\w-]*(\.[\w-]+)*")
_TARGET = re.compile(r"(?:anlage:\s*)?([\w-]+(?:\.[\w-]+)?)")
_ENDS_A_WORD = re.compile(r"(?:[^\W_]|[)\]€%²³]|\}\})\Z")
_WHITESPACE = re.compile(r"[ \t\n]{2,}|[\t\n]")


def parse_phrases(text: str, line: int, context: ParseContext) -> Phrases:
    if context.report_if_too_long(text, line):
        return ()
    return _PhraseParser(context, line).parse(text.strip())


def _build_span(guard: Guard, content: Phrases) -> Span | None:
    return Span(guard, content) if content else None


class _PhraseParser:
    def __init__(self, context: ParseContext, line: int) -> None:
        self._context = context
        self._line = line
        self._bold = self._italic = False
        self._alternatives = AlternativeStack[Phrase](context, _build_span)

    @property
    def _phrases(self) -> list[Phrase]:
        return self._alternatives.items

    def parse(self, text: str) -> Phrases:
        position, first_line = 0, self._line
        for token in _TOKEN.finditer(text):
            if token["asterisk"] or (token["stars"] and not self._is_emphasis(token)):
                continue
            self._add_text(text[position : token.start()])
            self._line += text.count("\n", position, token.start())
            self._add_token(str(token.lastgroup), token[str(token.lastgroup)])
            self._line += token[0].count("\n")
            position = token.end()
        self._add_text(text[position:])
        phrases = self._alternatives.finish("Setzen Sie {ende} im selben Absatz.")
        if self._bold or self._italic:
            mend = "Schließen Sie sie im selben Absatz; ein Sternchen im Text schreibt sich \\*."
            self._context.report(first_line, "Eine Hervorhebung mit * bleibt offen.", mend)
        return phrases

    def _is_emphasis(self, star: re.Match[str]) -> bool:
        """Tell whether asterisks open or close emphasis.

        Those in "Kund*innen", "5 €*/Jahr", "Preis**" or "2 * 3" do not. If they did, a pair of them
        would vanish from the text unnoticed.
        """
        before = star.string[max(star.start() - 2, 0) : star.start()]
        after = star.string[star.end() : star.end() + 1]
        is_ellipsis = not before[-1:].strip() and star.string.startswith("...", star.end())
        can_open = is_ellipsis or (bool(after.strip()) and after not in ",.;:!?)/")
        if star[0] != "*":
            # After "**a****b" it is unclear what is open; a last "**" is reported, not printed.
            is_unclear = "****" in star.string[: star.start()]
            return can_open or self._bold or is_unclear or (self._italic and star[0] == "***")
        if self._italic:
            return bool(before[-1:].strip()) and not (before[-1].isalnum() and after.isalnum())
        return can_open and not _ENDS_A_WORD.search(before)

    def _add_text(self, text: str) -> None:
        if not text:
            return
        words = bind_citations(_WHITESPACE.sub(" ", text))
        last = self._phrases[-1] if self._phrases else None
        if isinstance(last, Text) and (last.bold, last.italic) == (self._bold, self._italic):
            self._phrases[-1] = Text(last.text + words, self._bold, self._italic)
        else:
            self._phrases.append(Text(words, self._bold, self._italic))

    def _add_token(self, kind: str, text: str) -> None:
        match kind:
            case "escaped":
                self._add_text(text)
            case "newline":
                self._phrases.append(LineBreak())
            case "stars":
                self._bold ^= len(text) > 1
                self._italic ^= len(text) != 2
            case "gap":
                self._phrases.append(Blank(min(2 * len(text), _MAX_BLANK_WIDTH_MM)))
            case "box":
                self._phrases.append(Checkbox(checked=False))
            case "tag":
                self._add_tag(" ".join(text.split()))
            case "link" if target := _TARGET.fullmatch(text.strip()):
                self._phrases.append(Link(target[1], self._line))
            case "link":
                mend = "Schreiben Sie [[klausel]], [[klausel.marke]] oder [[anlage:klausel]]."
                self._report(f"Der Verweis {quoted(text)} ist nicht lesbar.", mend)
            case "word":
                self._handle_keyword(*re.split(r"\s+", text.strip(), maxsplit=1))
            case _:
                mend = f"Ergänzen Sie das Gegenstück, oder schreiben Sie \\{text[0]}."
                self._report(f"Die Klammer „{text}“ steht allein.", mend)

    def _add_tag(self, tag: str) -> None:
        path, bar, filter_name = (part.strip() for part in tag.partition("|"))
        if role := self._context.roles.render_tag(tag):
            self._add_text(role)
        elif path.startswith(("klausel.", "baustein.")):
            mend = "Setzen Sie davor und danach eine Leerzeile; Argumente heißen name=wert."
            self._report(f"{quoted(tag)} muss allein in einem Absatz stehen.", mend)
        elif not _PATH.fullmatch(path):
            mend = (
                "Werte sehen aus wie {{ angaben.name }}. Rollen heißen hier stets "
                "{{ des Kunden }} oder {{ der Lieferant }}; ihren Namen setzt die Vertragsart ein."
            )
            self._report(f"{quoted(tag)} ist weder ein Wert noch eine Rolle.", mend)
        elif bar and filter_name not in _FILTERS:
            mend = suggest(filter_name, _FILTERS)
            self._report(f"Den Filter {quoted(filter_name)} gibt es nicht.", mend)
        else:
            insert = Placeholder(path, filter_name or None, self._line, self._bold, self._italic)
            self._phrases.append(insert)

    def _handle_keyword(self, word: str, condition: str = "") -> None:
        if word in ("wahl", "wenn"):
            self._alternatives.begin(word, condition, self._line)
        elif word in ("sonst", "ende") and not condition:
            if not self._alternatives.end(otherwise_follows=word == "sonst"):
                self._report(f"Zu {{{word}}} fehlt der Anfang.", "Beginnen Sie mit {wenn …}.")
        elif word.startswith("#") or word in ("klein", "mitte"):
            mend = "Setzen Sie es an den Anfang eines Absatzes."
            self._report(f"{{{word[:40]}}} steht mitten im Text.", mend)
        else:
            mend = "Werte stehen in doppelten Klammern; die Klammer selbst schreibt sich \\{."
            self._report(f"{quoted('{' + word)} ist weder wahl, wenn, sonst noch ende.", mend)

    def _report(self, text: str, mend: str) -> None:
        self._context.report(self._line, text, mend)
