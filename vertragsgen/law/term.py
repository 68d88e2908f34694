"""The term of a contract with its tacit renewals (§ 32 Abs. 1 AVBFernwärmeV)."""

from collections.abc import Iterator
from datetime import date

from msgspec import Struct

from vertragsgen.german.dates import ONE_DAY, end_of_months, last_day_for_notice


class ContractTerm(Struct, frozen=True):
    first_end: date
    renewal_years: int
    notice_months: int

    def running_end(self, day: date) -> date:
        """Return the last day of the term that is running on `day`."""
        return next(end for end in self._ends() if end >= day)

    def earliest_end(self, arrival: date, wish: date = date.min) -> date:
        """Return the first end that a notice arriving that day can reach, not before `wish`."""
        return next(e for e in self._ends() if self.notice_deadline(e) >= arrival and e >= wish)

    def notice_deadline(self, end: date) -> date:
        return last_day_for_notice(end, self.notice_months)

    def _ends(self) -> Iterator[date]:
        end = self.first_end
        while True:
            yield end
            end = end_of_months(end + ONE_DAY, 12 * self.renewal_years)
