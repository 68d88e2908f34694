"""Finds a typed term, renewal, period of notice, or first or last day of the contract.

The order has a field for each of these, from which deadlines are computed and on which the legal
rules work. Other periods, such as a time to pay, contradict nothing and are left alone.
"""

import re
from collections.abc import Iterator

from vertragsgen.german.dates import format_month

NUMBER_WORD = (
    r"ein|zwei|drei|vier|fünf|sechs|sieben|acht|neun|elf|zwölf|\w*(?:zehn|zig|ßig|hundert|tausend)"
)
_COUNT = rf"(?:(?<![\d.,])\d{{1,3}}(?:,5)?|\b(?:eine[mnrs]?|anderthalb|(?:{NUMBER_WORD})(?:er)?))"
# "zehn Jahre", "10 (zehn) volle Jahre", "zehnjährig", "6-Monats-Frist"
_PERIOD = re.compile(
    rf"(?P<count>{_COUNT})(?:\s?\([^()]{{1,30}}\))?(?:\s(?:weitere|volle|halbe)[mnrs]?)?"
    r"(?:\s?(?:Kalender|Vertrags|Liefer)?(?P<noun>Jahr(?:e[ns]?)?|Monat(?:e[ns]?|s)?|Wochen?)\b"
    r"|[-\s]?(?:jährig|monatig|wöchig)\w*|-?(?:Jahres|Monats|Wochen)-?(?:frist|vertrag\w*))",
    re.IGNORECASE,
)
_MONTH = "|".join(map(format_month, range(1, 13)))
_DAY = re.compile(rf"(?<![\d.])\d\d?\.\s?(?:\d\d?\.\s?|(?:{_MONTH})\s)\d{{4}}\b")
# A full stop after a short word or a number is that of an abbreviation or a date.
_SENTENCE_END = re.compile(
    r"(?<=[^\d\s.]{4}[.!?])\s(?=[A-ZÄÖÜ])|(?<=\d{4}\.)\s|;|\.\s(?=D(?:er|ie|as)\s)"
)
_CONTEXT_LENGTH = 160

_FILLERS = r"(?:\s(?:[a-zäöüß]+\.?,?|\([^()]{1,30}\))){0,5}\s\Z"
_TERM_NOUN = r"\w*(?:laufzeit|(?:vertrags|liefer|versorgungs|bindungs)(?:dauer|zeit|zeitraum))\b"
_CONTRACT = r"\w*(?:vertrag(?:e?s)?|vertragsverhältnis\w*|vereinbarung|lieferung|versorgung)\b"
_TERM_BEFORE = re.compile(
    rf"(?:(?:{_TERM_NOUN}|Dauer\s(?:des|dieses|der|dieser)\s{_CONTRACT})(?:\s\w+){{0,3}}?"
    rf"(?:\s(?:beträgt|von|ist|wird|endet|umfasst|beläuft)|\s?[:|])"
    rf"|(?:{_CONTRACT}|\bEr|\bund)\s(?:läuft|endet|dauert)(?!\s(?:\w+\s)?(?:ab|mit|zum)\b)"
    rf"|Vertrag\sgilt){_FILLERS}",
    re.IGNORECASE,
)
_TERM_AFTER = re.compile(rf"\s(?:\w+\s)?{_TERM_NOUN}", re.IGNORECASE)
_IS_CONCLUDED = re.compile(
    rf"{_CONTRACT}.*(?:geschlossen|vereinbart|fest\b)|\b(?:ge|be)?liefert\b|\bversorgt\b"
    r"|\b(?:be)?liefern\b|\bversorgen\b|\bbezieh(?:t|en)\b|\bbindet\b",
    re.IGNORECASE,
)
_DURATION_BEFORE = re.compile(
    r"\b(?:auf|für|(?:auf|für)\s(?:die|eine)\s(?:\w+\s)?(?:Dauer|Zeit)\svon"
    r"|(?:für|über)\s(?:den|einen)\sZeitraum\svon)\s(?:zunächst\s|mindestens\s|vorerst\s)?\Z"
)
_OTHER_SUBJECT = re.compile(
    r"(?:Darlehen|Bürgschaft|Ratenzahlung|Teilzahlung|Finanzierung|Versicherung|Gewährleistung"
    r"|Garantie|Verjährung|Vollmacht|Preisbindung|Dienstbarkeit)\w*(?:\s\S+){0,5}\s\Z"
)
_RENEWS = re.compile(r"verlänger", re.IGNORECASE)
_RENEWS_OTHER = re.compile(
    r"frist\w*\s(?:\w+\s){0,2}verlänger|verlänger\w*\s(?:\w+\s){1,3}\w*frist", re.I
)
_RENEWAL_BEFORE = re.compile(
    r"(?:\bum|\bjeweils|Verlängerung\w*(?:\svon|\sbeträgt|\s?[:|])?)"
    r"(?:\s(?:jeweils|je|weitere|maximal|höchstens|insgesamt|stillschweigend|automatisch))*\s\Z"
)
_NOTICE = re.compile(
    r"(?<!\ban)(?<!voran)(?<!vorab)(?<!ange)(?<!anzu)(?<!voraban)künd(?:ig|bar)"
    r"|widerspr.*(?:verlänger|fortsetz|laufzeit)|(?:verlänger|fortsetz).*widerspr",
    re.I,
)
_SPECIAL_NOTICE = re.compile(
    r"außerordentlich|ausserordentlich|Sonderkündig|wichtige[mnr]\sGrund|fristlos|vorzeitig"
    r"|jederzeit|erneuerbar|Mietverhältnis|Umzug|Auszug|\ban[.,]?\Z|\ban,",
    re.IGNORECASE,
)
_NOTICE_BEFORE = re.compile(
    r"(?:frist\svon|Kündigungsfrist(?:\s\w+){0,4}?(?:\sbeträgt|\sist|\s?[:|]))"
    r"(?:\s(?:mindestens|wenigstens|jeweils))?\s\Z",
    re.IGNORECASE,
)
_NOTICE_AFTER = re.compile(
    r"\s(?:Kündigungsfrist|Frist\b|vorher\b|zuvor\b|(?:vor|zum)\s(?:\w+\s){0,2}\w*(?:ablauf|ende|beendigung))",
    re.IGNORECASE,
)
_SUBJECT = rf"(?:{_TERM_NOUN}|{_CONTRACT}|\bEr\b|\bSie\b|\bund\b)"
_START_BEFORE = re.compile(
    rf"(?:{_SUBJECT}\sbeginnt|(?:Liefer|Vertrags|Versorgungs)beginn(?:\sist|\s?[:|])){_FILLERS}",
    re.I,
)
_END_BEFORE = re.compile(
    rf"(?:{_SUBJECT}\s(?:endet|läuft\sbis)|{_TERM_NOUN}\sbis|Vertragsende(?:\sist|\s?[:|])?"
    rf"|(?:{_TERM_NOUN}|\bJahren?)(?:\s[a-zäöü]+){{0,3}}\sbis)"
    rf"(?:\smit\sAblauf)?{_FILLERS}",
    re.IGNORECASE,
)
_NAMES_CONTRACT = re.compile(rf"{_TERM_NOUN}|{_CONTRACT}|Vertrags|Lieferbeginn|\bEr\b", re.I)


def find_typed_periods(words: str) -> Iterator[tuple[str, str]]:
    """Yield each typed period or day of the contract with the path that should print it."""
    if not re.search(r"(?i:jahr|jähr|monat|woch|wöch)|\d{4}", words):
        return
    for sentence in _SENTENCE_END.split(" ".join(words.split())):
        for pattern, classify in ((_PERIOD, _classify_period), (_DAY, _classify_day)):
            for found in pattern.finditer(sentence):
                before = sentence[max(found.start() - _CONTEXT_LENGTH, 0) : found.start()]
                after = sentence[found.end() : found.end() + _CONTEXT_LENGTH]
                if path := classify(before, found[0], after):
                    yield found[0], path


def _classify_period(before: str, period: str, after: str) -> str | None:
    around = f"{before}{period}{after}"
    if _NOTICE.search(around) and (
        _NOTICE_BEFORE.search(before) or _NOTICE_AFTER.match(after) or "frist" in period.lower()
    ):
        return None if _SPECIAL_NOTICE.search(around) else "kuendigungsfrist_monate"
    # In "zum Ende eines Jahres" and "eines Monats", nothing is counted.
    if period.lower().startswith("eines") or re.search("woch|wöch", period, re.IGNORECASE):
        return None
    if _OTHER_SUBJECT.search(before):
        return None
    is_years = re.search("jahr|jähr", period, re.IGNORECASE)
    if _RENEWS.search(around) and _RENEWAL_BEFORE.search(before):
        is_of_contract = is_years or _NAMES_CONTRACT.search(around) or _NOTICE.search(around)
        return (
            "verlaengerung_jahre" if is_of_contract and not _RENEWS_OTHER.search(around) else None
        )
    lasts = is_years and (_DURATION_BEFORE.search(before) or after.startswith(" lang"))
    if after.startswith((" vor ", " nach ")) and not after.startswith(" nach Lieferbeginn"):
        return "laufzeit_jahre" if is_years and re.search(r"endet\s\Z", before) else None
    is_term = _TERM_BEFORE.search(before) or (lasts and _IS_CONCLUDED.search(around))
    is_named = "vertrag" in period.lower().partition("jahres")[2] or _TERM_AFTER.match(after)
    return "laufzeit_jahre" if is_term or is_named else None


def _classify_day(before: str, _day: str, after: str) -> str | None:
    if re.search(r"\b(?:bis|spätestens)\s(?:zum\s|am\s)?\Z", before) and re.match(
        r"(?:\s\w+){0,3}\s(?:gekündigt|kündigen)", after
    ):
        return "fristen.kuendigung_bis"
    if not _NAMES_CONTRACT.search(before):
        return None
    if _END_BEFORE.search(before):
        return "fristen.vertragsende"
    return "lieferbeginn" if _START_BEFORE.search(before) else None
