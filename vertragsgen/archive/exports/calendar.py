"""Writes the deadlines of the overview as an iCalendar file (RFC 5545).

The lines are written directly, as a library would keep an object for every event.
"""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from datetime import date
from hashlib import sha256
from io import BytesIO

from msgspec import Struct

from vertragsgen.archive.exports.columns import OverviewRow
from vertragsgen.german.numbers import format_number
from vertragsgen.german.text import clean_text

PRODUCT = "PRODID:-//vertragsgen//Fristen//DE"
_MAX_LINE_BYTES = 75
_MAX_TEXT_LENGTH = 500
# A calendar must hold at least one component, even if there is no event.
_EMPTY_COMPONENT = (
    "BEGIN:VTIMEZONE",
    "TZID:UTC",
    "BEGIN:STANDARD",
    "DTSTART:19700101T000000",
    "TZOFFSETFROM:+0000",
    "TZOFFSETTO:+0000",
    "END:STANDARD",
    "END:VTIMEZONE",
)


class _CalendarEvent(Struct, frozen=True):
    identity: str
    """What makes it the same event in a later export, even if its day has moved."""
    day: date
    summary: str
    description: str = ""
    location: str = ""


def build_calendar(rows: Iterable[OverviewRow], day: date, supplier: str) -> bytes:
    buffer = BytesIO()
    buffer.writelines(map(_fold_line, _list_lines(rows, day, supplier)))
    return buffer.getvalue()


def _list_lines(rows: Iterable[OverviewRow], day: date, supplier: str) -> Iterator[str]:
    yield from ("BEGIN:VCALENDAR", "VERSION:2.0", PRODUCT)
    yield f"X-WR-CALNAME:{_escape(f'Vertragsfristen {supplier}')}"
    event = None
    for event in _list_events(rows, day):
        identity = sha256(f"{supplier}\n{event.identity}".encode(errors="replace")).hexdigest()
        yield "BEGIN:VEVENT"
        yield f"UID:{identity[:32]}@vertragsgen"
        yield f"DTSTAMP:{_format_day(day)}T000000Z"
        # Calendars take over a known event only if its sequence number has grown.
        yield f"SEQUENCE:{day.toordinal()}"
        yield f"DTSTART;VALUE=DATE:{_format_day(event.day)}"
        yield "DURATION:P1D"
        yield f"SUMMARY:{_escape(event.summary)}"
        if event.description:
            yield f"DESCRIPTION:{_escape(event.description)}"
        if event.location:
            yield f"LOCATION:{_escape(event.location)}"
        yield from ("TRANSP:TRANSPARENT", "END:VEVENT")
    if event is None:
        yield from _EMPTY_COMPONENT
    yield "END:VCALENDAR"


def _list_events(rows: Iterable[OverviewRow], day: date) -> Iterator[_CalendarEvent]:
    adjustments: Counter[date] = Counter()
    for row in rows:
        if row["status"] not in ("abgeloest", "beendet"):
            yield from _list_contract_events(row, day)
            if row["naechste_anpassung"]:
                adjustments[row["naechste_anpassung"]] += 1
    for when, count in sorted(adjustments.items()):
        contracts = "1 Vertrag" if count == 1 else f"{format_number(count)} Verträge"
        yield _CalendarEvent(f"anpassung {when}", when, f"Preisanpassung: {contracts}")


def _list_contract_events(row: OverviewRow, day: date) -> Iterator[_CalendarEvent]:
    number, start, end = row["vertragsnummer"], row["lieferbeginn"], row["vertragsende"]

    def build_event(key: str, title: str, description: str = "") -> _CalendarEvent:
        summary = f"{title}: {number}" + (f", {row['kunde']}" if row["kunde"] else "")
        place = row["objekt"] or ""
        return _CalendarEvent(f"{key} {number}", row[key], summary, description, place)

    if start and start > day:
        is_planned = row["status"] == "vorvertrag"
        yield build_event(
            "lieferbeginn", "Geplanter Lieferbeginn" if is_planned else "Lieferbeginn"
        )
    if row["status"] == "gekuendigt":
        if end:
            yield build_event("vertragsende", "Vertragsende", "Der Vertrag ist gekündigt.")
    elif row["kuendigung_bis"]:
        notice = f"Eine Kündigung zum {end:%d.%m.%Y}" if end else "Eine Kündigung"
        description = f"{notice} muss spätestens an diesem Tag zugehen."
        yield build_event("kuendigung_bis", "Kündigungsfrist endet", description)


def _format_day(day: date) -> str:
    return day.isoformat().replace("-", "")


def _escape(text: str) -> str:
    return re.sub(r"[\\;,]", r"\\\g<0>", clean_text(text)[:_MAX_TEXT_LENGTH])


def _fold_line(line: str) -> bytes:
    """Break a line after at most 75 bytes, but never within a character."""
    rest, lines = line.encode(), []
    while len(rest) > _MAX_LINE_BYTES:
        head = rest[:_MAX_LINE_BYTES].decode(errors="ignore").encode()
        lines.append(head)
        rest = b" " + rest[len(head) :]
    return b"\r\n".join([*lines, rest, b""])
