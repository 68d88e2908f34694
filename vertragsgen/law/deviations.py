"""Finds where an order's term, renewal and notice depart from § 32 AVBFernwärmeV."""

from msgspec import Struct

from vertragsgen.german.periods import Period, Unit
from vertragsgen.inputs.order import OrderFields
from vertragsgen.law.thresholds import Threshold, find_threshold

_TERMS: dict[str, tuple[str, Unit]] = {
    "laufzeit_jahre": ("Die Laufzeit", "Jahr"),
    "verlaengerung_jahre": ("Die Verlängerung", "Jahr"),
    "kuendigungsfrist_monate": ("Die Kündigungsfrist", "Monat"),
}


class Deviation(Struct, frozen=True):
    field: str
    agreed: int
    limit: Threshold

    @property
    def statement(self) -> str:
        """The deviation as a German sentence, without its full stop."""
        subject, unit = _TERMS[self.field]
        agreed, lawful = Period(self.agreed, unit), Period(self.limit.value, unit)
        at_most = "" if self.field == "kuendigungsfrist_monate" else "höchstens "
        return (
            f"{subject} beträgt {agreed.decline('akkusativ')}; "
            f"die Verordnung sieht {at_most}{lawful.decline('akkusativ')} vor"
        )


def find_deviations(order: OrderFields) -> list[Deviation]:
    """Find each period that is longer than the ordinance allows, and a notice that is shorter."""
    found = []
    for field in _TERMS:
        agreed, limit = getattr(order, field), find_threshold(field, order.datum)
        differs = field == "kuendigungsfrist_monate" and agreed != limit.value
        if agreed and (differs or agreed > limit.value):
            found.append(Deviation(field, agreed, limit))
    return found
