"""Rules for contracts with consumers."""

import re
from collections.abc import Iterator

from vertragsgen.checks.rules.rule import RuleInput, Violation, rule
from vertragsgen.clause_library.clause import Clause
from vertragsgen.clause_library.syntax import Placeholder
from vertragsgen.document.inline import Text
from vertragsgen.german.errors import quoted
from vertragsgen.german.text import capitalize

_PURPOSES = {"widerruf": "die Widerrufsbelehrung", "widerrufsformular": "das Widerrufsformular"}
_CONTACT = {"widerruf": ("strasse", "telefon", "email"), "widerrufsformular": ("strasse", "email")}
_WHAT = {
    "strasse": "die Anschrift des Lieferanten",
    "telefon": "die Telefonnummer des Lieferanten",
    "email": "die E-Mail-Adresse des Lieferanten",
}
_ALSO = {"strasse": "lieferant.anschrift"}
_PLACEHOLDER = re.compile(r"\[[^\[\]]+\]")


@rule("widerruf-fehlt", "fehler", "§§ 312g, 355, 356 BGB")
def withdrawal_notice(subject: RuleInput) -> Iterator[Violation]:
    if not subject.order.kunde.is_consumer:
        return
    printed = {clause.front.zweck for clause in subject.in_force}
    for purpose, name in _PURPOSES.items():
        if purpose not in printed:
            mend = (
                "Binden Sie die Klausel „verbraucherrechte“ ein, oder geben Sie Ihrer eigenen "
                f"Anlage „zweck: {purpose}“. Ist der Kunde keiner: „kunde.verbraucher: nein“."
            )
            yield Violation(f"Dem Vertrag mit einem Verbraucher fehlt {name}.", mend)


@rule("widerruf-kontakt", "fehler", "Art. 246a § 1 Abs. 1 und 2 EGBGB")
def withdrawal_address(subject: RuleInput) -> Iterator[Violation]:
    supplier = subject.scope.project.supplier
    for clause in _withdrawal_clauses(subject):
        printed = _printed(subject, clause)
        for field in _CONTACT[str(clause.front.zweck)]:
            path, value = f"lieferant.{field}", getattr(supplier, field)
            fault = f"{capitalize(_PURPOSES[str(clause.front.zweck)])} muss {_WHAT[field]} nennen."
            if not value:
                yield Violation(fault, "Tragen Sie das Feld ein.", path)
            elif not any(word in printed for word in (path, value, _ALSO.get(field, path))):
                mend = f"Schreiben Sie {{{{ {_ALSO.get(field, path)} }}}} in den Text."
                yield Violation(fault, mend, clause=clause)


@rule("widerruf-platzhalter", "warnung", "Anlagen 1 und 2 zu Art. 246a EGBGB")
def model_is_filled_in(subject: RuleInput) -> Iterator[Violation]:
    for clause in _withdrawal_clauses(subject):
        if clause.front.amtliches_muster and (
            left := _PLACEHOLDER.search(_printed(subject, clause))
        ):
            text = f"Im amtlichen Muster steht noch der Platzhalter {quoted(left[0])}."
            yield Violation(
                text, "Füllen Sie ihn nach den Gestaltungshinweisen aus.", clause=clause
            )


@rule("widerruf-muster", "hinweis", "Art. 246a § 1 Abs. 2 EGBGB")
def official_model(subject: RuleInput) -> Iterator[Violation]:
    own_words = [c.id for c in _withdrawal_clauses(subject) if not c.front.amtliches_muster]
    if own_words:
        yield Violation(
            "Widerrufsbelehrung oder Widerrufsformular sind nicht das amtliche Muster; "
            "die Widerrufsfrist beginnt deshalb womöglich nicht.",
            f"Holen Sie die Klauseln mit „vertragsgen copy {' '.join(own_words)}“ ins Projekt, "
            "fügen Sie das Muster ein und setzen Sie „amtliches_muster: true“.",
        )


@rule("ratenzahlung-verbraucher", "warnung", "§ 506 BGB")
def instalments_with_interest(subject: RuleInput) -> Iterator[Violation]:
    for _, plan in subject.computed("ratenplan"):
        if subject.order.kunde.is_consumer and any(i.interest for i in plan.instalments):
            yield Violation(
                "Verzinste Raten sind für einen Verbraucher eine entgeltliche Finanzierungshilfe "
                "mit eigenen Form- und Informationspflichten, die dieser Vertrag nicht erfüllt.",
                "Verzichten Sie auf die Zinsen, oder lassen Sie den Vertrag ergänzen.",
            )


def _withdrawal_clauses(subject: RuleInput) -> list[Clause]:
    is_consumer = subject.order.kunde.is_consumer
    return [clause for clause in subject.in_force if clause.front.zweck and is_consumer]


def _printed(subject: RuleInput, clause: Clause) -> str:
    """Return the words that a clause prints, and the paths of its values."""
    return " ".join(
        item.text if isinstance(item, Text) else item.path
        for each in subject.with_includes(clause)
        for item, guards in each.contents
        if (type(item) is Text or type(item) is Placeholder)
        and (not guards or subject.may_hold(guards))
    )
