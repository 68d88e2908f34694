"""The findings of the archive's storage."""

from pathlib import Path

from vertragsgen.findings import Finding

_RESTORE = "Holen Sie den ursprünglichen Stand aus Ihrer Datensicherung zurück."
_MOVE_OUT = "Verschieben Sie es aus dem Archiv; Dokumente legen Sie mit „archive add“ ab."


def report_changed(path: Path) -> Finding:
    text = "Die Datei wurde nach der Ablage verändert: Sie passt nicht zu ihrer Prüfsumme."
    return Finding("archiv-veraendert", text, _RESTORE, file=str(path))


def report_missing(path: Path, what: str = "Die Datei") -> Finding:
    return Finding("archiv-fehlt", f"{what} fehlt im Archiv.", _RESTORE, file=str(path))


def report_missing_contract(path: Path, which: str) -> Finding:
    text = f"Der Ordner des Vertrags {which} fehlt im Archiv."
    mend = f"{_RESTORE} Soll der Vertrag gelöscht sein, bestätigen Sie das mit „archive remove“."
    return Finding("archiv-fehlt", text, mend, file=str(path))


def report_unreadable(path: Path, reason: str | None) -> Finding:
    text = f"Das Lesen ist gescheitert: {(reason or 'unbekannter Fehler').rstrip('.')}."
    return Finding("archiv-unlesbar", text, f"Prüfen Sie die Rechte. {_RESTORE}", file=str(path))


def report_bad_record(path: Path | None, reason: str = "") -> Finding:
    text = f"Die Vertragsakte lässt sich nicht lesen. {reason}".strip()
    mend = "" if reason else "Verwenden Sie die Akte so, wie vertragsgen sie geschrieben hat."
    return Finding("archiv-unlesbar", text, mend, file=str(path) if path else None)


def report_stray(path: Path) -> Finding:
    text = "Dies wurde nicht von vertragsgen abgelegt und wird nicht beachtet."
    return Finding("archiv-fremd", text, _MOVE_OUT, "warnung", file=str(path))


def report_misplaced(path: Path, number: str) -> Finding:
    text = f"Dieser Eintrag gehört zum Vertrag „{number}“, liegt aber in einem anderen Ordner."
    mend = "Verschieben Sie ihn zurück, oder geben Sie dem Ordner seinen alten Namen."
    return Finding("archiv-falscher-ordner", text, mend, file=str(path))


def report_doubled(path: Path) -> Finding:
    text = "Ein anderer Eintrag dieses Vertrags trägt dieselbe laufende Nummer."
    mend = "Verschieben Sie den Eintrag, der nicht hierher gehört, aus dem Archiv."
    return Finding("archiv-doppelt", text, mend, file=str(path))


def report_shared_folder(path: Path, number: str, other: str) -> Finding:
    text = f"Die Nummer „{number}“ bekäme denselben Ordner wie der Vertrag „{other}“."
    mend = "Prüfen Sie die Schreibweise, oder vergeben Sie eine andere Nummer."
    return Finding("archiv-nummer", text, mend, field="vertragsnummer", file=str(path))


def report_wrong_number(number: str, in_record: str) -> Finding:
    text = f"Die Akte trägt die Nummer „{in_record}“ und nicht „{number}“."
    mend = "Legen Sie sie unter ihrer eigenen Nummer ab."
    return Finding("archiv-nummer", text, mend, field="vertragsnummer")


def report_no_number() -> Finding:
    text, mend = "Ohne Vertragsnummer lässt sich nichts ablegen.", "Vergeben Sie eine Nummer."
    return Finding("archiv-nummer", text, mend, field="vertragsnummer")


def report_unknown(root: Path, number: str) -> Finding:
    text = f"Im Archiv gibt es keinen Vertrag „{number}“."
    return Finding("archiv-unbekannt", text, "„archive list“ zeigt alle Nummern.", file=str(root))


def report_supplement(path: Path) -> Finding:
    text = "Der Eintrag war schon abgelegt; diese Datei wurde ergänzt."
    return Finding("archiv-ergaenzt", text, level="hinweis", file=str(path))


def report_unjournaled(path: Path) -> Finding:
    text = "Hier liegen Dokumente, die das Journal nicht kannte. Sie zählen zum Archiv."
    mend = "Stammen sie nicht aus Ihrer Datensicherung, vergleichen Sie sie mit dem Original."
    return Finding("archiv-aufgenommen", text, mend, "warnung", file=str(path))


def report_lost_journal(path: Path) -> Finding:
    text = "Das Journal fehlte. Ob ganze Einträge oder Verträge fehlen, ließ sich nicht prüfen."
    mend = "Holen Sie es aus Ihrer Datensicherung zurück; sonst gilt der heutige Bestand."
    return Finding("archiv-journal", text, mend, "warnung", file=str(path))


def report_damaged_journal(path: Path, line: int) -> Finding:
    text, mend = "Diese Zeile des Journals ist beschädigt.", f"{_RESTORE} Sonst löschen Sie sie."
    return Finding("archiv-journal", text, mend, file=str(path), line=line)


def report_later_format(path: Path, found: object) -> Finding:
    text = f"Diese Version von vertragsgen kennt das Archivformat „{found}“ nicht."
    mend = "Sie liest Format 1; für ein neueres aktualisieren Sie vertragsgen."
    return Finding("archiv-format", text, mend, file=str(path))


def report_busy(root: Path) -> Finding:
    text = "Ein anderer Vorgang arbeitet gerade am Archiv."
    mend = "Versuchen Sie es noch einmal, wenn er fertig ist."
    return Finding("archiv-gesperrt", text, mend, file=str(root))


def report_index_failure(path: Path) -> Finding:
    text = "Das Suchverzeichnis des Archivs lässt sich nicht schreiben."
    mend = "Prüfen Sie den freien Platz und die Rechte. Die Datei dürfen Sie löschen."
    return Finding("archiv-index", text, mend, file=str(path))
