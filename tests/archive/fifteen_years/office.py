"""The supplier's clerk: calls the command line, and keeps what came of it for the checks."""

import csv
import json
import shutil
from contextlib import redirect_stderr, redirect_stdout
from copy import deepcopy
from dataclasses import dataclass, field
from datetime import date, timedelta
from decimal import Decimal
from functools import cached_property
from io import StringIO
from pathlib import Path

from tests.archive.fifteen_years.calculation import Contract
from tests.documents import M, docx_part, element_text, spaced
from tests.projects import edit_yaml, write
from vertragsgen.cli import main

HERE = Path(__file__).parent
_FIELDS = {
    "kw": "objekt.leistung_kw",
    "kwh": "objekt.waermebedarf_kwh",
    "years": "laufzeit_jahre",
    "endschaft": "optionen.endschaft",
    "arbeitspreis": "preise.arbeitspreis",
    "messpreis": "preise.messpreis.netto",
}


@dataclass
class Paper:
    """A document that the product made, with the contract as the calculation knew it then."""

    kind: str
    day: date
    dated: date
    contract: Contract
    path: Path

    @property
    def name(self):
        return f"{self.contract.number} {self.kind} {self.day}"

    @property
    def record(self):
        return json.loads(self.path.read_bytes())

    @cached_property
    def text(self):
        body = docx_part(self.path.with_suffix(".docx").read_bytes())
        # The digits of a fraction's two halves would run together.
        for numerator in body.iterfind(f".//{M}num"):
            [*numerator.iter(f"{M}t")][-1].text += "/"
        return spaced(element_text(body))


@dataclass
class Office:
    root: Path
    formats: str = "docx"
    contracts: dict = field(default_factory=dict)
    papers: list = field(default_factory=list)
    mailings: list = field(default_factory=list)
    """For each run of price letters: the day, who should get one, and who did."""
    overviews: list = field(default_factory=list)
    warnings: list = field(default_factory=list)

    def run(self, *arguments):
        out, err = StringIO(), StringIO()
        with redirect_stdout(out), redirect_stderr(err):
            result = main([*map(str, arguments), "--project", str(self.root), "--json"])
        assert result == 0, (arguments, out.getvalue(), err.getvalue())
        answer = json.loads(out.getvalue())
        self.warnings += [f for f in answer.get("befunde", ()) if f["stufe"] != "hinweis"]
        return answer

    def open(self):
        self.run("init", self.root, "--example", "waermelieferung")
        shutil.rmtree(self.root / "indizes")
        (self.root / "tariftests.yaml").unlink()
        self.edit("vertragsgen.yaml", {"vorgaben.angaben.technische_anschlussbedingungen": None})

    def edit(self, file, changes):
        edit_yaml(self.root / file, changes)

    def install_tariff(self, name, target):
        write(self.root / target, (HERE / name).read_text(encoding="utf-8"))

    def publish_index(self, series, values, base=""):
        periods = (p if isinstance(p, int) else f"{p[0]}-{p[1]:02}" for p in values)
        rows = [
            {"reihe": series, "periode": period, "wert": f"{float(value):.1f}", "basis": base}
            for period, value in zip(periods, values.values(), strict=True)
        ]
        self._write_list(f"indizes/{series}{base[:4]}.csv", rows)

    def import_customers(self, *contracts):
        rows = [
            _order_fields(contract)
            | {"Tarif": "alt", "verlaengerung_jahre": 5, "kuendigungsfrist_monate": 9}
            | {f"preise.{p}": contract.own_prices.get(p) for p in ("grundpreis", "arbeitspreis")}
            for contract in contracts
        ]
        self.run("archive", "import", self._write_list("bestand.csv", rows))
        for contract in contracts:
            contract.is_imported = True
            self.contracts[contract.number] = contract

    def sign(self, contract, day):
        self.contracts[contract.number] = contract
        order = write(self.root / "neu.yaml", f"datum: {day}")
        self.edit(order, {name: str(value) for name, value in _order_fields(contract).items()})
        self.file(*self._make("vertrag", day, day, "build", order))

    def file(self, *papers):
        """File signed papers. What they change counts from here on."""
        assert self.run("archive", "add", *(p.path for p in papers))["abgelegt"] == len(papers)
        for paper in papers:
            changes = self.contracts[paper.contract.number].changes
            changes += [change for change in paper.contract.changes if change not in changes]

    def amend(self, contract, day, **terms):
        """Make a Nachtrag for one contract, or with None for all. It is not filed yet."""
        changes = [(day, name, value) for name, value in terms.items()]
        amended = {number: each.with_changes(changes) for number, each in self.contracts.items()}
        source = ("build", "--contract", contract.number) if contract else ("batch", "--archive")
        values = {_FIELDS[name]: value for name, value in terms.items()}
        if price := values.pop("preise.arbeitspreis", None):
            # The clerk types cents, which neither tariff has.
            cents = Decimal(price) * 100 / contract.tariff.kwh_per_unit
            side = "brutto" if contract.tariff.is_gross else "netto"
            values[f"preise.arbeitspreis.{side}"] = f"{cents.normalize():f} ct/kWh"
        dated = day - timedelta(35)
        return self._make("nachtrag", day, dated, *source, *_settings(values), contracts=amended)

    def transfer(self, contract, day, customer, values):
        contract.changes.append((day, "customer", customer))
        source = ("build", "--contract", contract.number)
        settings = _settings(_customer_fields(customer) | values)
        self.file(*self._make("uebernahme", day, day + timedelta(3), *source, *settings))

    def confirm_notice(self, contract, day, *, renewables=False):
        contract.notice, contract.notice_for_renewables = day, renewables
        source = ("build", "--contract", contract.number)
        settings = _settings({"optionen.kuendigung_grund": "erneuerbare"} if renewables else {})
        self.file(*self._make("kuendigung", day, day + timedelta(3), *source, *settings))

    def send_letters(self, day):
        self._send(day, self.contracts, "--archive")

    def send_letters_from_folder(self, day):
        """Copy the records of all that was signed into one folder, as a CRM would hold them."""
        folder = self.root / f"akten-{day}"
        folder.mkdir()
        for number in self.contracts:
            documents = self.run("archive", "show", number, "--on", day)["dokumente"]
            for place, document in enumerate(documents):
                shutil.copy(self.root / document["dateien"][0], folder / f"{number}-{place}.json")
        self._send(day, self.contracts, folder)

    def send_letters_from_list(self, day, news):
        """Use the billing system's list, with `news` on addresses and last year's consumption."""
        listed, rows = {}, []
        for number, contract in self.contracts.items():
            customer = contract.term("customer", day) | news[number].get("customer", {})
            listed[number] = contract.with_terms(kwh=news[number]["kwh"], addressee=customer)
            # The capacity in the list is wrong, and must not count.
            quantities = {_FIELDS["kwh"]: news[number]["kwh"], _FIELDS["kw"]: 99}
            rows.append({"vertragsnummer": number, **_customer_fields(customer), **quantities})
        self._send(day, listed, self._write_list("abrechnung.csv", rows))

    def look_at_overview(self, day):
        listing = self.run("archive", "list", "--on", day)
        prices = {
            number: self.run("prices", "--contract", number, "--on", day)
            for number, contract in self.contracts.items()
            if contract.status(day) in ("laufend", "gekuendigt")
        }
        self.overviews.append((day, deepcopy(self.contracts), listing, prices))

    def _send(self, day, contracts, source):
        dated = day - timedelta(21)
        letters = self._make("preisanpassung", day, dated, "batch", source, contracts=contracts)
        due = sorted(number for number, each in contracts.items() if each.gets_letter(day))
        self.mailings.append((day, due, sorted(letter.contract.number for letter in letters)))

    def _make(self, kind, day, dated, command, *arguments, contracts=None):
        out = self.root / "output" / f"{day}-{kind}"
        flags = ["--out", out, "--format", self.formats]
        flags += ["--document", kind, "--on", day, "--dated", dated] * (kind != "vertrag")
        self.run(command, *arguments, *flags, *["--jobs", 1] * (command == "batch"))
        papers = []
        for path in sorted(out.glob("*.json")):
            number = json.loads(path.read_bytes())["auftrag"]["vertragsnummer"]
            contract = deepcopy((contracts or self.contracts)[number])
            papers.append(Paper(kind, day, dated, contract, path))
        self.papers += papers
        return papers

    def _write_list(self, name, rows):
        text = StringIO()
        headings = list(dict.fromkeys(heading for row in rows for heading in row))
        writer = csv.DictWriter(text, headings, delimiter=";", lineterminator="\n")
        writer.writeheader()
        writer.writerows(rows)
        return write(self.root / name, text.getvalue())


def _settings(values):
    return [part for name, value in values.items() for part in ("--set", f"{name}={value}")]


def _customer_fields(customer):
    return {f"kunde.{name}": value for name, value in customer.items()}


def _order_fields(contract):
    terms = {_FIELDS[name]: value for name, value in contract.terms.items() if name in _FIELDS}
    head = {"vertragsnummer": contract.number, "lieferbeginn": contract.start}
    return head | _customer_fields(contract.terms["customer"]) | terms
