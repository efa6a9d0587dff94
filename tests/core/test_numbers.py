import random
from decimal import Decimal

import pytest

from baliza.core import i18n
from baliza.core.errors import InputError
from baliza.core.numbers import AMBIGUOUS, decimal_mark, parse_number


@pytest.mark.parametrize("language", ["en", "pt"])
@pytest.mark.parametrize(
    ("text", "value"),
    [("0,125", 0.125), ("0.125", 0.125), ("1,234", 1.234), ("1.234", 1.234), (",5", 0.5), ("5.", 5), ("−2,5", -2.5),
     ("1,2E-05", 1.2e-5), ("65%", 0.65), ("4,4 %", 0.044), ("R$ 1.234,50", 1234.5), ("-$1,234.50", -1234.5),
     ("1\xa0234\xa0567,5", 1234567.5), ("82.000.000", 82e6), ("12 €", 12), ("1'234.5", 1234.5)],
)  # fmt: skip
def test_typed_numbers(language, text, value):
    i18n.set_language(language)
    assert parse_number(text) == value


@pytest.mark.parametrize(
    "text",
    [
        "",
        "-",
        ".",
        "1,2,3",
        "1.23.456",
        "12,34.5",
        "1 2",
        "nan",
        "inf",
        "1e999",
        "1_000",
        "0x10",
        "--1",
        "1-2",
        "5 m",
        "1/2",
    ],
)
def test_what_is_no_number_is_refused(text):
    with pytest.raises(InputError, match="expected a number"):
        parse_number(text)


def test_any_spelling_is_read_back_or_called_ambiguous():
    rng = random.Random(4)
    for _ in range(4000):
        number = Decimal(rng.randrange(-(10 ** rng.randrange(1, 11)), 10 ** rng.randrange(1, 11))).scaleb(
            -rng.randrange(6)
        )
        decimal, group = rng.choice([(".", ","), (",", "."), (",", " "), (",", "\xa0"), (".", ""), (",", "")])
        text = format(number, rng.choice([",f", ",f", "E"])).translate(str.maketrans({".": decimal, ",": group}))
        text = rng.choice(["", " ", "R$ "]) + text
        assert parse_number(text, decimal) == float(number), text
        if decimal_mark(text) != AMBIGUOUS:
            assert parse_number(text) == float(number), text
            assert decimal_mark(text) in ("", decimal), text


def test_numbers_are_shown_in_the_local_format():
    def shown():
        return [
            i18n.number(82e6),
            i18n.number(12345.678, ".7g"),
            i18n.number(1.5e-5),
            i18n.number(0.125, ".1%"),
            i18n.exact(1234.5),
        ]

    assert shown() == ["82,000,000", "12,345.68", "1.5e-05", "12.5%", "1234.5"]
    i18n.set_language("pt")
    assert shown() == ["82.000.000", "12.345,68", "1,5e-05", "12,5%", "1234,5"]


def test_a_stored_message_cannot_reach_into_its_values():
    assert str(i18n.Message("{a.__class__} {a[0]} {a:>999999} {a}", {"a": "x"})) == "{a.__class__} {a[0]} {a:>999999} x"
