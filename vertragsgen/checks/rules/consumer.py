"""Rules for contracts with consumers."""

from collections.abc import Iterator

from vertragsgen.checks.rule import Fault, Subject, rule

_PURPOSES = {"widerruf": "die Widerrufsbelehrung", "widerrufsformular": "das Widerrufsformular"}


@rule("widerruf-fehlt", "fehler", "§§ 312g, 355, 356 BGB")
def withdrawal_notice(subject: Subject) -> Iterator[Fault]:
    if not subject.order.kunde.is_consumer:
        return
    printed = {clause.front.zweck for clause in subject.clauses}
    for purpose, name in _PURPOSES.items():
        if purpose not in printed:
            mend = (
                "Binden Sie die Klausel „verbraucherrechte“ ein, oder geben Sie Ihrer eigenen "
                f"Anlage „zweck: {purpose}“."
            )
            yield Fault(f"Dem Vertrag mit einem Verbraucher fehlt {name}.", mend)
    for name in ("telefon", "email"):
        if not getattr(subject.scope.surroundings.supplier, name):
            text = "Die Widerrufsbelehrung muss Telefon und E-Mail-Adresse des Lieferanten nennen."
            yield Fault(text, "Tragen Sie das Feld ein.", f"lieferant.{name}")


@rule("widerruf-muster", "hinweis", "Art. 246a § 1 Abs. 2 EGBGB")
def official_model(subject: Subject) -> Iterator[Fault]:
    own_words = [c.id for c in subject.clauses if c.front.zweck and not c.front.amtliches_muster]
    if own_words and subject.order.kunde.is_consumer:
        yield Fault(
            "Widerrufsbelehrung oder Widerrufsformular sind nicht das amtliche Muster; "
            "die Widerrufsfrist beginnt deshalb womöglich nicht.",
            f"Holen Sie die Klauseln mit „vertragsgen copy {' '.join(own_words)}“ ins Projekt, "
            "fügen Sie das Muster ein und setzen Sie „amtliches_muster: true“.",
        )


@rule("ratenzahlung-verbraucher", "warnung", "§ 506 BGB")
def instalments_with_interest(subject: Subject) -> Iterator[Fault]:
    for _, plan in subject.computed("ratenplan"):
        if subject.order.kunde.is_consumer and any(i.interest for i in plan.instalments):
            yield Fault(
                "Verzinste Raten sind für einen Verbraucher eine entgeltliche Finanzierungshilfe "
                "mit eigenen Form- und Informationspflichten, die dieser Vertrag nicht erfüllt.",
                "Verzichten Sie auf die Zinsen, oder lassen Sie den Vertrag ergänzen.",
            )
