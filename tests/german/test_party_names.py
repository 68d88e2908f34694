import pytest
from msgspec import structs

from vertragsgen.german import party_names


@pytest.mark.parametrize(
    ("text", "parts"),
    [
        ("Volk, Gerda", ("", "", "Gerda", "Volk")),
        ("Volk,Nikita", ("", "", "Nikita", "Volk")),
        ("Volk-Roth, Anna Maria", ("", "", "Anna Maria", "Volk-Roth")),
        *((t, ("", "", "Anna", "von der Au")) for t in ("von der Au, Anna", "Au, Anna von der")),
        *(
            (text, ("", "Dr.", "Gerda", "Volk"))
            for text in ("Dr. Volk, Gerda", "Volk, Dr. Gerda", "Volk, Gerda, Dr.")
        ),
        ("Frau Prof. Dr. med. Volk, Gerda", ("Frau", "Prof. Dr. med.", "Gerda", "Volk")),
        ("Eheleute Volk, Gerda u. Hans", ("Eheleute", "", "Gerda u. Hans", "Volk")),
        ("Volk, E. G.", ("", "", "E. G.", "Volk")),
    ],
)
def test_a_name_is_split_at_its_comma(text, parts):
    assert structs.astuple(party_names.split_at_comma(text)) == parts


@pytest.mark.parametrize(
    "text",
    [
        *("Eva Roth, Tom Roth", "Volk, Gerda und Roth, Emil", "Volk, Dr. Gerda und Hans"),
        *("Korn, Bäckerei", "Korn, Mehl GmbH", "Volk, Erben", "Volk, Gerda (Witwe)", "Volk,"),
    ],
)
def test_what_is_not_plainly_one_surname_and_first_names_is_not_split(text):
    assert party_names.split_at_comma(text) is None


@pytest.mark.parametrize(
    ("text", "surname_first", "names"),
    [
        ("Eva Roth", False, ("Eva", "Roth")),
        ("Anna Maria von Berg", False, ("Anna Maria", "von Berg")),
        ("Jördis und Émile Bär", False, ("Jördis und Émile", "Bär")),
        ("von Berg Anna", True, ("Anna", "von Berg")),
        ("Ana Lopez Garcia", False, None),
        ("Lopez Garcia Ana", True, None),
        ("Roth", False, None),
    ],
)
def test_a_name_is_split_at_a_space_only_where_the_surname_is_clear(text, surname_first, names):
    parts = party_names.split_at_space(text, surname_first)
    assert (parts and (parts.vorname, parts.nachname)) == names


@pytest.mark.parametrize(
    "text", ["Maria Müller", "Gerda Althof", "Volk, Gerda", "Familie Volk", "Dr. Bär", "Oya Ünal"]
)
def test_a_name_without_a_sign_of_business_may_be_a_persons(text):
    assert party_names.may_be_person(text)


@pytest.mark.parametrize(
    "text",
    [
        *("Korn GmbH", "Dorfladen eG", "Chor e. V.", "Max Korn e.K.", "Gemeinde Eichtal"),
        *("Elektro Huber", "Biohof Meier", "Meier Holzbau", "TSV Eichtal", "Gasthof Zur Linde"),
        *("Hans Meier Bedachungen", "Freiwillige Feuerwehr", "Werk 2"),
    ],
)
def test_a_business_is_not_taken_for_a_person(text):
    assert not party_names.may_be_person(text)
