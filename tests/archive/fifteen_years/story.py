"""Fifteen years of the invented Stadtwerke Musterfurt, from 2012 to 2027.

The years lie in the past because the story needs the real changes of the VAT rate.
"""

from datetime import date
from fractions import Fraction

from tests.archive.fifteen_years import calculation
from tests.archive.fifteen_years.calculation import Contract, FirstTariff, SecondTariff

TOWN = {"plz": "34999", "ort": "Musterfurt"}
ELSEWHERE = {"strasse": "Seeblick 8", "plz": "01999", "ort": "Beispielhausen"}


def person(anrede, vorname, nachname, strasse):
    return {"anrede": anrede, "vorname": vorname, "nachname": nachname, "strasse": strasse, **TOWN}


def contract(number, tariff, start, customer, kw, kwh, **own_prices):
    terms = {"customer": customer, "kw": kw, "kwh": kwh, "years": 10}
    return Contract(number, tariff, start, terms, own_prices)


def play(office):
    first, second = FirstTariff(), SecondTariff()
    customer = person("Frau", "Alma", "Altmuster", "Kirchgasse 2")
    alma = contract("A-1", first, date(2009, 10, 1), customer, 12, 19300, arbeitspreis="0.0881")
    customer = person("Herr", "Bruno", "Beispiel", "Mühlweg 7")
    bruno = contract("A-2", first, date(2011, 3, 1), customer, 9, 14750, grundpreis="2.99")
    customer = person("Frau", "Clara", "Probe", "Lindenweg 12")
    clara = contract("W-3", first, date(2012, 10, 1), customer, 19, 27450)
    customer = person("Eheleute", "Dora und Emil", "Vorlage", "Am Hang 5")
    couple = contract("W-4", second, date(2018, 10, 1), customer, 14, 21870)
    customer = {"firma": "Bäckerei Schablone & Söhne GmbH", "vertreter": "Fritz Schablone"}
    customer |= {"strasse": "Markt 1", **TOWN}
    bakery = contract("W-5", second, date(2021, 4, 1), customer, 47, 88125)

    # 2012: the supplier brings two earlier customers with prices of their own, and wins a third.
    office.open()
    office.install_tariff("tarif-2012.yaml", "tarif.yaml")
    office.install_tariff("tarif-2012.yaml", "tarife/alt.yaml")
    office.publish_index("holz", calculation.WOOD)
    office.publish_index("leben", calculation.LIVING_2010, "2010=100")
    office.import_customers(alma, bruno)
    office.sign(clara, date(2012, 5, 14))
    office.look_at_overview(date(2012, 6, 1))
    for year in (2013, 2014, 2015, 2016):
        office.send_letters(date(year, 4, 1))

    # 2016: Alma dies, and her son, who lives elsewhere, inherits the house.
    heir = person("Herr", "Gustav", "Altmuster", "") | ELSEWHERE
    office.transfer(alma, date(2016, 8, 17), heir, {"optionen.uebernahme_grund": "erbe"})
    office.send_letters_from_folder(date(2017, 4, 1))

    # 2018: new customers get another tariff. The earlier ones keep theirs.
    office.install_tariff("tarif-2018.yaml", "tarif.yaml")
    office.publish_index("gas", calculation.GAS)
    office.send_letters(date(2018, 4, 1))
    office.sign(couple, date(2018, 6, 4))
    office.look_at_overview(date(2018, 12, 31))
    office.send_letters(date(2019, 1, 1))
    office.look_at_overview(date(2019, 1, 1))
    office.send_letters(date(2019, 4, 1))
    office.file(*office.amend(clara, date(2019, 9, 1), endschaft="verbleib"))

    # 2020: an index gets a new base year, a free period ends, and VAT falls for half a year.
    office.publish_index("leben", calculation.LIVING_2015, "2015=100")
    rebasing = {"ab": "2020-01-01", "basis": "2015=100", "verkettungsfaktor": "1.0690"}
    for tariff in ("tarif.yaml", "tarife/alt.yaml"):
        office.edit(tariff, {"faktoren.V.wechsel": [rebasing]})
    for month in (1, 4, 7):
        office.send_letters(date(2020, month, 1))
    office.look_at_overview(date(2020, 9, 30))
    office.file(*office.amend(clara, date(2020, 11, 1), years=15))
    office.send_letters(date(2021, 1, 1))

    # 2021: a firm signs. The couple's first Nachtrag is mislaid, and filed after their second.
    office.sign(bakery, date(2021, 2, 8))
    office.send_letters(date(2021, 4, 1))
    mislaid = office.amend(couple, date(2021, 6, 1), kw=22)
    office.file(*office.amend(couple, date(2021, 12, 1), kw=17))
    office.file(*mislaid)
    office.look_at_overview(date(2021, 11, 30))

    # 2022: letters go by the billing system's list, Clara insulates her house, and VAT falls.
    news = {
        "A-1": {"kwh": 18040},
        "A-2": {"kwh": 15555, "customer": ELSEWHERE | {"strasse": "Uferweg 3"}},
        "W-3": {"kwh": 22222},
        "W-4": {"kwh": 24680, "customer": ELSEWHERE | {"strasse": "Gartenstraße 9"}},
        "W-5": {"kwh": 91003},
    }
    office.send_letters_from_list(date(2022, 1, 1), news)
    office.send_letters_from_list(date(2022, 4, 1), news)
    office.file(*office.amend(clara, date(2022, 6, 1), kw=13))
    office.send_letters(date(2022, 10, 1))

    # 2023: the supplier waives part of the rise for half a year, during which Clara sells.
    period = {"position": "arbeitspreis", "von": "2023-01-01", "bis": "2023-06-30"}
    period |= {"grund": "Beschluss des Aufsichtsrats"}
    waivers = [
        period | {"nachlass": "15 %", "ausser": ["W-5"]},
        period | {"netto": "10.5", "einheit": "ct/kWh", "vertraege": ["W-5"]},
    ]
    office.edit("vertragsgen.yaml", {"verzicht": waivers})
    for household in (alma, bruno, clara, couple):
        household.waiver = ("nachlass", Fraction("0.15"))
    bakery.waiver = ("netto", Fraction(105))
    office.send_letters(date(2023, 1, 1))
    office.send_letters(date(2023, 4, 1))
    buyer = person("Frau", "Hanna", "Platzhalter", "Lindenweg 12")
    office.transfer(clara, date(2023, 5, 1), buyer, {"angaben.uebernahme_zaehlerstand": 281450})
    office.look_at_overview(date(2023, 6, 30))
    office.send_letters_from_folder(date(2023, 7, 1))

    # 2024: the heir's notice is two days late, VAT returns, and all agree to a new Messpreis.
    office.send_letters(date(2024, 1, 1))
    office.confirm_notice(alma, date(2024, 1, 2))
    office.send_letters(date(2024, 4, 1))
    office.look_at_overview(date(2024, 4, 1))
    office.file(*office.amend(None, date(2024, 7, 1), messpreis="97.50"))
    office.file(*office.amend(couple, date(2024, 9, 1), arbeitspreis="109.90"))
    office.confirm_notice(bakery, date(2024, 12, 31), renewables=True)

    # 2025: the buyer agrees a new price for the chain, and Bruno gives notice on the last day.
    office.send_letters(date(2025, 1, 1))
    office.file(*office.amend(clara, date(2025, 2, 1), arbeitspreis="0.1111"))
    office.look_at_overview(date(2025, 2, 28))
    office.send_letters(date(2025, 4, 1))
    office.confirm_notice(bruno, date(2025, 5, 31))
    for year in (2026, 2027):
        office.send_letters(date(year, 1, 1))
        office.look_at_overview(date(year, 3, 1))
        office.send_letters_from_folder(date(year, 4, 1))

    # 2027: the extended term has renewed itself, and Bruno's contract is erased.
    office.run("archive", "remove", bruno.number)
    del office.contracts[bruno.number]
    office.look_at_overview(date(2027, 10, 1))
