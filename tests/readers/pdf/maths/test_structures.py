"""Two-dimensional maths comes out in the linear notation."""

import pytest

from auditor.readers.pdf.cleaning import clean
from auditor.readers.pdf.layout.blocks import print_row
from auditor.readers.pdf.maths.rows import Row
from auditor.readers.pdf.model import Drawings, Font, Item
from tests.readers.pdf.drawing import ITALIC, PROSE, Sheet


def test_fraction() -> None:
    sheet = Sheet()
    x = sheet.fraction(sheet.text(72, 200, "T = "), 200, "60 × 7500", "1450")
    sheet.text(x, 200, " = 310.3")
    assert sheet.texts() == ["T = {{60 × 7500}/{1450}} = 310.3"]


def test_fraction_between_close_lines_of_prose_takes_none_of_them() -> None:
    sheet = Sheet().rows(PROSE, y=184).rows(PROSE, y=217)
    x = sheet.fraction(sheet.text(72, 200, "the ratio i = "), 200, "16", "35", 8)
    sheet.text(x, 200, " is small")
    assert " ".join(sheet.texts()) == f"{PROSE} the ratio i = {{{{16}}/{{35}}}} is small {PROSE}"


def test_nested_fraction_with_bars_of_one_width() -> None:
    sheet = Sheet()
    x = sheet.text(72, 200, "i = ")
    end = sheet.fraction(x, 186, "120", "500")
    sheet.bar(x, end, 196.8)
    sheet.centred((x + end) / 2, 208, "7")
    assert sheet.texts() == ["i = {{{{120}/{500}}}/{7}}"]


def test_fraction_typed_as_an_underlined_numerator() -> None:
    sheet = Sheet()
    x = sheet.text(72, 200, "t = ")
    end = sheet.text(x, 200, "16 x 4100")
    sheet.bar(x, end, 201.5)
    sheet.text(x + 8, 214, "3140")
    sheet.text(end, 200, " = 20.9")
    assert sheet.texts() == ["t = {{16 x 4100}/{3140}} = 20.9"]


def test_underlined_words_are_no_fraction() -> None:
    sheet = Sheet()
    sheet.bar(72, sheet.text(72, 200, "Calculation"), 201.5)
    sheet.text(72, 214, "The load is 40 N and acts at the middle")
    assert sheet.texts() == ["Calculation", "The load is 40 N and acts at the middle"]


def test_rule_above_a_total_is_no_fraction() -> None:
    sheet = Sheet().rows("12", "30", "42", step=15)
    sheet.line((66, 219), (90, 219))
    assert sheet.texts() == ["12", "30", "42"]


def test_bar_without_a_denominator_is_reported() -> None:
    sheet = Sheet()
    x = sheet.text(72, 200, "P = ")
    sheet.text(x, 191, "1200")
    sheet.bar(x, x + 24, 196.8)
    document = sheet.read()
    assert "P = \ufffd" in [line.text for line in document.lines]
    assert [gap.pages for gap in document.gaps] == [(1,)]


def test_stacked_and_nested_scripts() -> None:
    sheet = Sheet()
    x = sheet.text(72, 200, "d")
    sheet.text(x, 195.5, "3", 8)
    x = sheet.text(sheet.text(x, 203, "p", 8), 205, "1", 6)
    x = sheet.text(sheet.text(x, 200, " = 10"), 195.5, "-6", 8)
    sheet.text(x, 200, " mm³")
    assert sheet.texts() == ["d_{p_{1}}^{3} = 10^{-6} mm^{3}"]


def test_subscripts_of_neighbouring_letters_stay_with_each() -> None:
    sheet = Sheet()
    x = sheet.text(72, 200, "S = ")
    for script in "abe":
        x = sheet.text(sheet.text(x, 200, "k"), 202.5, script, 8.5)
    assert sheet.texts() == ["S = k_{a}k_{b}k_{e}"]


def test_raised_degree_sign_is_no_power() -> None:
    sheet = Sheet()
    sheet.text(sheet.text(72, 200, "cos 20"), 196, "°", 8)
    assert sheet.texts() == ["cos 20°"]


def test_smaller_equation_a_little_below_the_line_is_no_subscript() -> None:
    sheet = Sheet()
    sheet.text(sheet.text(72, 200, "so that the load is ") + 1, 200.8, "F = 40 N", 10)
    assert sheet.texts() == ["so that the load is F = 40 N"]


def test_tall_brackets_with_a_fraction_as_their_power() -> None:
    sheet = Sheet()
    x = sheet.stretched(sheet.text(72, 200, "d = "), 204, "(", 2.6)
    x = sheet.stretched(sheet.fraction(x + 1, 200, "16 T", "40") + 1, 204, ")", 2.6)
    sheet.fraction(x + 1, 187, "1", "3", 6)
    assert sheet.texts() == ["d = ({{16 T}/{40}})^{{{1}/{3}}}"]


def test_brackets_of_one_height_close_each_other() -> None:
    sheet = Sheet()
    x = sheet.stretched(sheet.text(72, 200, "d = "), 204, "[", 2.6)
    sheet.stretched(sheet.fraction(x + 1, 200, "16", "40") + 1, 204, ")", 2.6)
    assert sheet.texts() == ["d = [{{16}/{40}}]"]


def test_brackets_stacked_from_pieces() -> None:
    sheet = Sheet()
    x = sheet.text(72, 200, "d = ")
    for at, pieces in ((x, "\uf8eb\uf8ed"), (x + 20, "\uf8f6\uf8f8")):
        sheet.text(at, 194, pieces[0], font="Symbol")
        sheet.text(at, 207.5, pieces[1], font="Symbol")
    sheet.fraction(x + 6, 200, "16", "40")
    sheet.text(x + 25.5, 188, "2", 8)
    assert sheet.texts() == ["d = ({{16}/{40}})^{2}"]


def test_root_from_a_sign_and_a_bar() -> None:
    sheet = Sheet()
    x = sheet.text(sheet.text(72, 200, "c = "), 200, "√", font="Symbol")
    end = sheet.text(x, 200, "9 + 16")
    sheet.bar(x - 0.4, end, 189.3)
    sheet.text(end, 200, " + 1")
    assert sheet.texts() == ["c = √{9 + 16} + 1"]


def drawn_root(sheet: Sheet, x: float, end: float, top: float, bottom: float) -> None:
    sheet.line((x - 7, (top + 2 * bottom) / 3), (x - 4, bottom), (x - 1, top), (end, top))


def test_drawn_root_with_an_index_over_a_fraction() -> None:
    sheet = Sheet()
    x = sheet.text(72, 200, "d = ") + 9
    drawn_root(sheet, x, sheet.fraction(x, 200, "16 T", "40"), 182, 210)
    sheet.text(x - 7.5, 195, "3", 7)
    assert sheet.texts() == ["d = √[3]{{{16 T}/{40}}}"]


def test_root_as_a_power() -> None:
    sheet = Sheet()
    x = sheet.text(72, 200, "y = 2") + 7
    drawn_root(sheet, x, sheet.text(x, 195, "5", 8), 188, 196)
    assert sheet.texts() == ["y = 2^{√{5}}"]


def test_skewed_fraction() -> None:
    sheet = Sheet()
    x = sheet.text(sheet.text(72, 200, "x = "), 196, "115")
    x = sheet.text(sheet.stretched(x + 1, 204, "⁄", 2), 204, "128")
    sheet.text(x, 200, " m")
    assert sheet.texts() == ["x = {{115}/{128}} m"]


def test_overbar_is_an_accent() -> None:
    sheet = Sheet()
    x = sheet.text(72, 200, "p")
    sheet.bar(72, x, 192)
    sheet.text(x, 200, " = 4")
    assert sheet.texts() == ["p\u0304 = 4"]


def test_smaller_tag_after_a_power_is_no_part_of_it() -> None:
    sheet = Sheet()
    x = sheet.text(sheet.text(72, 200, "A = 8 mm"), 196, "2", 8)
    sheet.text(x + 14, 187, "[7, p. 25]", 10)
    assert sheet.texts() == ["A = 8 mm^{2}\t[7, p. 25]"]


def test_equations_side_by_side_and_a_tag_off_the_baseline() -> None:
    sheet = Sheet()
    sheet.text(72, 200, "a = 1")
    sheet.text(200, 200, "b = 2")
    sheet.text(480, 194, "(7)")
    assert sheet.texts() == ["a = 1\tb = 2\t(7)"]


@pytest.mark.parametrize(
    ("tokens", "padded", "expected"),
    [
        ("P d = 1 0 , 52", True, "Pd = 10,52"),
        ("P d = 1 0 , 52", False, "P d = 1 0 , 52"),
        ("a = - 4 - 2", True, "a = -4 - 2"),
        ("a = 4 kg b = 2 kg", True, "a = 4 kg\tb = 2 kg"),
        ("F = 5 W = 20", True, "F = 5 W = 20"),
    ],
)
def test_room_that_libreoffice_leaves_around_tokens(tokens: str, padded: bool, expected: str) -> None:
    italic, upright, glyphs, x = Font(italic=True), Font(), [], 72.0
    for token in tokens.split():
        font = Font(padded=padded) if token == "=" else italic if len(token) == 1 and not token.isdigit() else upright
        for character in token:
            glyphs.append(Item(character, x, 191, x + 6, 203, 200, 12, font))
            x += 6
        x += 2.4
    assert print_row(Row(clean(glyphs, Drawings(), 12), 200, 12), 1).text == expected


def test_number_that_other_text_is_printed_over_is_not_trusted() -> None:
    sheet = Sheet().rows("d = 120 mm")
    sheet.text(92.5, 200, "45")
    assert [gap.message.key for gap in sheet.read().gaps] == ["pdf.glyphs"]


def test_italic_letters_are_maths_and_italic_words_are_not() -> None:
    sheet = Sheet()
    x = sheet.text(sheet.text(72, 200, "the "), 200, "nominal", font=ITALIC)
    sheet.text(sheet.text(sheet.text(x, 200, " size "), 200, "d", font=ITALIC), 200, " is chosen")
    (line,) = sheet.read().lines
    assert "".join(character for character, maths in zip(line.text, line.maths, strict=True) if maths) == "d"


def test_cases_stay_with_their_symbol_and_leave_no_gap() -> None:
    sheet = Sheet()
    x = sheet.stretched(sheet.text(72, 200, "k = "), 206, "{", 2.8)
    document = sheet.rows("1.2 if d < 50", "1.5 if d > 50", x=x, y=192, step=16).rows("(2)", x=400).read()
    assert [line.text for line in document.lines] == ["k = (1.2 if d < 50\ufffd1.5 if d > 50)\t(2)"]
    assert not document.gaps


def test_prime_set_apart_belongs_to_its_letter() -> None:
    sheet = Sheet()
    sheet.text(sheet.text(sheet.text(72, 200, "F") + 2.4, 200, "′", font="Symbol"), 200, " = 4")
    assert sheet.texts() == ["F′ = 4"]


def test_subscript_that_is_lowered_but_not_smaller() -> None:
    sheet = Sheet()
    sheet.text(sheet.text(sheet.text(72, 200, "M"), 203, "max", 11), 200, " = 40")
    assert sheet.texts() == ["M_{max} = 40"]


def test_brackets_made_tall_by_larger_type_make_no_scripts_of_their_line() -> None:
    sheet = Sheet().rows(PROSE, y=100)
    x = sheet.text(sheet.text(72, 200, "V = 2 "), 202, "(", 18)
    sheet.text(sheet.text(sheet.text(x, 200, "a + 3"), 202, ")", 18), 200, " = 14")
    assert sheet.texts()[1] == "V = 2 (a + 3) = 14"


def test_power_of_tall_brackets_around_a_small_fraction() -> None:
    sheet = Sheet().rows(PROSE, y=100)
    x = sheet.stretched(sheet.text(72, 200, "C = a b "), 204, "(", 2.6)
    sheet.text(sheet.stretched(sheet.fraction(x + 1, 199, "900", "400", 8) + 1, 204, ")", 2.6), 185, "0.3", 8)
    assert sheet.texts()[1] == "C = a b ({{900}/{400}})^{0.3}"


def test_underline_in_a_table_divides_nothing_in_the_next_row() -> None:
    sheet = Sheet().rows("Strain", "Load", x=80, step=12).rows("20", "75", x=200, step=12)
    sheet.bar(200, 212, 201.5)
    sheet.grid([72, 190, 260], [190, 203, 215])
    assert sheet.texts() == ["Strain\t20", "Load\t75"]


def test_underline_of_the_row_above_is_no_overbar() -> None:
    sheet = Sheet().rows("Torque on the drum")
    sheet.bar(72, 85, 190)
    assert sheet.texts() == ["Torque on the drum"]


@pytest.mark.parametrize(("sign", "expected"), [("•", "a = 20°"), ("’", "a = 20′")])
def test_raised_stand_ins_for_degree_and_prime(sign: str, expected: str) -> None:
    sheet = Sheet()
    sheet.text(sheet.text(72, 200, "a = 20"), 196, sign, 8)
    assert sheet.texts() == [expected]


@pytest.mark.parametrize(("rise", "size", "unsure"), [(4.5, 8, False), (2, 8, True), (4.5, 12, True)])
def test_power_that_is_barely_raised_or_not_smaller_is_unsure(rise: float, size: float, unsure: bool) -> None:
    sheet = Sheet()
    sheet.text(sheet.text(72, 200, "A = 15"), 200 - rise, "2", size)
    document = sheet.read()
    assert (document.lines[0].text, document.is_unsure((0, 8, 9))) == ("A = 15^{2}", unsure)
    assert not document.is_unsure((0, 0, 6))


def test_low_fraction_as_the_power_of_a_bracket() -> None:
    sheet = Sheet().rows(PROSE, y=100)
    x = sheet.stretched(sheet.text(72, 200, "C = P "), 201, "(", 1.4)
    x = sheet.stretched(sheet.text(x, 200, "L"), 201, ")", 1.4)
    sheet.fraction(x, 194.7, "3", "10", 8)
    assert sheet.texts()[1:] == ["C = P (L)^{{{3}/{10}}}"]
