import pytest

from tests.clause_library.scratch import checked, clause, draft, found, places, project
from tests.projects import ROOT
from vertragsgen.checks.acknowledgements import LIBRARY_WARNINGS, OTHER_REMARKS

REASON = "Vom Vorstand so beschlossen."


def acknowledging(folder, rule, text="Text.", reason=REASON):
    return project(folder, {"a": clause(text)}, settings={"hingenommen": {rule: reason}})


def test_an_acknowledged_warning_becomes_a_note_with_the_reason(tmp_path):
    folder = acknowledging(tmp_path, "kuendigungsfrist-kurz")
    findings = draft(folder, {"kuendigungsfrist_monate": 3, "objekt.leistung_kw": 1}).findings
    by_rule = {finding.rule: finding for finding in findings}
    assert by_rule["kuendigungsfrist-kurz"].level == "hinweis"
    assert REASON in by_rule["kuendigungsfrist-kurz"].message
    assert by_rule["vollbenutzungsstunden"].level == "warnung"


def test_an_acknowledged_note_is_gone(tmp_path):
    assert draft(acknowledging(tmp_path, "verordnung-fehlt")).findings == ()


def test_a_warning_on_the_library_can_be_acknowledged(tmp_path):
    [finding] = checked(acknowledging(tmp_path, "betrag-getippt", "Das kostet 5 €."))
    assert (finding.rule, finding.level) == ("betrag-getippt", "hinweis")


def test_a_long_term_stays_an_error_and_says_so(tmp_path):
    [error, _] = found(draft, acknowledging(tmp_path, "laufzeit"), {"laufzeit_jahre": 15})
    assert (error.rule, error.level) == ("laufzeit", "fehler")
    assert "nicht hinnehmen" in error.mend


@pytest.mark.parametrize(
    ("rule", "said"),
    [
        ("kuendigungsfrist_kurz", "Meinten Sie „kuendigungsfrist-kurz“?"),
        ("zahlungsfrist", "ist ein Fehler"),
        ("verweis-ins-leere", "Ein Fehler lässt sich nicht hinnehmen"),
        ("alles", "eckigen Klammern"),
    ],
)
def test_a_mistyped_id_or_an_error_is_refused_at_its_line(tmp_path, rule, said):
    findings = found(draft, acknowledging(tmp_path, rule))
    assert checked(tmp_path) == findings
    last_line = (tmp_path / "vertragsgen.yaml").read_text(encoding="utf-8").count("\n")
    assert places(findings) == [("hinnahme-ungueltig", "vertragsgen.yaml", last_line)]
    assert findings[0].level == "fehler"
    assert said in findings[0].message


def test_a_reason_is_required(tmp_path):
    [finding] = checked(acknowledging(tmp_path, "verordnung-fehlt", reason=None))
    assert (finding.level, finding.field) == ("fehler", "hingenommen.verordnung-fehlt")


def test_every_id_that_can_be_acknowledged_is_given_somewhere():
    paths = (
        path for path in (ROOT / "vertragsgen").rglob("*.py") if path.stem != "acknowledgements"
    )
    code = "".join(path.read_text(encoding="utf-8") for path in paths)
    assert [name for name in (*LIBRARY_WARNINGS, *OTHER_REMARKS) if f'"{name}"' not in code] == []
