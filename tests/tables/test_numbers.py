import pytest
from hypothesis import given
from hypothesis import strategies as st

from catproof.tables.numbers import column_mark, decimal_mark, parse
from catproof.tables.tokens import scan
from synthetic import formatter

FORMATS = [(",", "."), (",", " "), (",", "\u202f"), (",", ""), (".", ","), (".", "'"), (".", " "), (".", "")]


@given(st.integers(0, 10**12), st.integers(0, 4), st.sampled_from(FORMATS))
def test_a_formatted_number_reads_back(digits, places, marks):
    value = float(f"{digits}e-{places}")
    assert parse(formatter(*marks)(value), marks[0]).value == value


@given(st.text("0123456789.,' /-eE+٣²", max_size=22), st.sampled_from(",."))
def test_any_text_is_a_finite_number_or_none(text, mark):
    number = parse(text, mark)
    assert number is None or (0 <= number.value < 1e16 and number.step > 0)


@pytest.mark.parametrize("text", ["1.5681.000", "12.34.567", "1.00", "055", "1,2,3", "", ",", "9" * 16])
def test_a_malformed_number_is_none(text):
    assert parse(text, ",") is None


@pytest.mark.parametrize(
    ("texts", "context", "mark"),
    [
        (["1.250", "2.500"], ",", ","),
        (["1.250", "2.500"], ".", "."),
        (["950", "1.050"], None, ","),
        (["950", "1,050"], None, "."),
        (["0.5", "0.75", "1.250"], ",", "."),
        (["1.250", "1.30", "1.400", "1.500", "1.600"], ",", ","),
    ],
)
def test_the_mark_comes_from_the_column_and_its_context(texts, context, mark):
    assert column_mark(texts, context) == mark


def test_screw_classes_have_no_say_in_the_format():
    assert decimal_mark(["10.9", "10.9", "8.8", "2,5"]) == ","


@pytest.mark.parametrize(
    ("text", "tokens"),
    [
        ("6,35 x 16", ["6,35", "16"]),
        ("11x M10 3 x M2,5", ["11", "M10", "3", "M2,5"]),
        ("M 8 x 25 41", ["M 8 x 25", "41"]),
        ("[M7] *15 KM4*", ["M7", "15", "KM4"]),
        ("1.009.000| 5.764 |1.292", ["1.009.000", "5.764", "1.292"]),
        ("1 3/16 2", ["1 3/16", "2"]),
    ],
)
def test_tokens(text, tokens):
    assert [token.text for token in scan(text)] == tokens


@given(st.text("0159.,xM -*|a\t²", max_size=40))
def test_each_token_stands_where_it_says(text):
    assert all(token.text and text[token.start :].startswith(token.text) for token in scan(text))
