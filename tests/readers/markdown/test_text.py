import pytest

from auditor.document import Place
from tests.readers.samples import gaps, markdown, texts


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        (r"Daya: $P_d = 1,2 \times 7,5$ kW", "Daya: P_{d} = 1,2 × 7,5 kW"),
        (r"\(\tau = \frac{16T}{\pi d^3}\)", "τ = {{16T}/{π d^{3}}}"),
        (r"\[ d = \sqrt[3]{x} \]", "d = √[3]{x}"),
        (r"$$a = 3{,}14 \cdot 1\,500$$", "a = 3,14 · 1 500"),
        (r"$T = 5 \quad \text{(3.1)}$", "T = 5\t(3.1)"),
        (r"$F_b' = \bar{\tau}_a \sin 20^\circ$", "F′_{b} = τ̄_{a} sin 20°"),
        (r"$x = 10^-6 \left\{ a \right\}$", "x = 10^{-6} ( a )"),
        (r"${M_C}_y = \omega '$", "M_{Cy} = ω′"),
        (r"A = 5 \times 3 \text{ mm}", "A = 5 × 3 mm"),
        ("$ T = 5 $ N", "T = 5 N"),
        ("`T = 2*3*4`", "T = 2*3*4"),
        ("```math\nT = \\frac{1}{2}\n```", "T = {{1}/{2}}"),
    ],
)
def test_latex_maths(source: str, expected: str) -> None:
    assert texts(markdown(source)) == [expected]


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        ("P_d = 10^5 mm²", "P_{d} = 10^{5} mm^{2}"),
        ("d = (5/4)^(1/3) <= sqrt(2)", "d = (5/4)^{1/3} ≤ sqrt(2)"),
        ("d = ∛(T/2) + √25", "d = √[3]{T/2} + √{25}"),
        ("σ₁ = 2 × 10⁻⁶ x**2", "σ_{1} = 2 × 10^{-6} x^{2}"),
        ("𝐼 = 𝜋 ∕ 64 − ½", "I = π / 64 - {{1}/{2}}"),
        ("a = {2 + 3} × 4", "a = (2 + 3) × 4"),
        ("T = 2*3*4 * b * c", "T = 2*3*4 * b * c"),
        ("d<sub>s</sub> = 5 mm<sup>2</sup> &times; 2", "d_{s} = 5 mm^{2} × 2"),
        ("α = 20<sup>o</sup>, 10<sup>0</sup>", "α = 20°, 10^{0}"),
        ("H _B = 160", "H_{B} = 160"),
        ("Ｆ＝２０，３０", "F=20, 30"),
        ("P\u00a0=\u202f5\u200b kW", "P = 5 kW"),
    ],
)
def test_maths_with_no_markup(source: str, expected: str) -> None:
    assert texts(markdown(source)) == [expected]


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        (r"$P _ { d } = 1 , 2 \times 7 6 , 4 4 \mathrm { k W }$", "P_{d} = 1,2 × 76,44 kW"),
        (r"$\frac { 3 . 1 4 } { 4 } d n$", "{{3.14}/{4}} d n"),
        ("$F = 2 . 3 = 6$", "F = 2 . 3 = 6"),
        ("$d = 1 1/2$", "d = 1 1/2"),
    ],
)
def test_digits_spaced_out_by_a_converter_are_closed_up(source: str, expected: str) -> None:
    assert texts(markdown(source)) == [expected]


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        ("It costs $5 and then $10 more.", ["It costs $5 and then $10 more."]),
        ("The *load* is **5 kN** ~~6 kN~~", ["The load is 5 kN"]),
        ("See [the table](https://example.org/a_b) ![x](a.png)", ["See the table"]),
        ("x = [2](3 + 4)", ["x = [2](3 + 4)"]),
        ("- one\n* two\n> three", ["• one", "• two", "three"]),
        ("T = 5 × 4\n+ 20 = 40", ["T = 5 × 4", "+ 20 = 40"]),
        ("**Tugas\nElemen Mesin**", ["Tugas", "Elemen Mesin"]),
        ("---\ntitle: A\n---\nx = 1", ["x = 1"]),
        ("x = 1\n\n{3}------------\n\ny = 2", ["x = 1", "y = 2"]),
        ("Daya\t\t: 5 kW", ["Daya : 5 kW"]),
    ],
)
def test_markup(source: str, expected: list[str]) -> None:
    assert texts(markdown(source)) == expected


def test_headings() -> None:
    document = markdown("# One\n\nTwo\n---\n\n**Three**\n\n**d = 5 mm**\n\nBAB IV")
    assert [(line.kind, line.level) for line in document.lines] == [
        ("heading", 1),
        ("heading", 2),
        ("heading", 6),
        ("text", 0),
        ("text", 0),
    ]


@pytest.mark.parametrize(
    "source",
    [
        "| Part | $|d|$ |\n|---|--:|\n| Shaft | 25 |",
        "Part | $|d|$\n--- | ---\nShaft | 25",
        "Part\t$|d|$\n----\t----\nShaft\t25",
        "<table><tr><th>Part</th><th>|d|</th></tr>\n<tr><td><p>Shaft</p></td><td>25</td></tr></table>",
        r"\begin{tabular}{l|c} Part & $|d|$ \\ \hline Shaft & 25 \end{tabular}",
    ],
)
def test_tables(source: str) -> None:
    assert [(line.kind, line.text) for line in markdown(source).lines] == [("row", "Part\t|d|"), ("row", "Shaft\t25")]


def test_merged_cells_keep_the_columns_in_place() -> None:
    rows = '<tr><td rowspan=2>Gear</td><td colspan="2">z</td></tr><tr><td>18</td><td>54</td></tr><tr><td>m</td><td>3'
    assert texts(markdown(f"<table>{rows}</table>")) == ["Gear\tz\t", "\t18\t54", "m\t3"]


def test_a_lone_equation_with_a_tab_is_no_row() -> None:
    assert markdown("T = 2 × 3 = 6\t(3.1)").lines[0].kind == "text"


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        (r"T &= 2 \times 3 \\ &= 6", ["T = 2 × 3", "= 6"]),
        (r"T &= 2 \\ &\quad + 3 \\ &= 5", ["T = 2 + 3", "= 5"]),
        (r"a &= 1 & b &= 2", ["a = 1\tb = 2"]),
        (r"a &= 2 B & c &= 3 B \\ &= 4 & &= 6", ["a = 2 B", "= 4", "c = 3 B", "= 6"]),
        (r"a &= 2 B & &= 4 \\ c &= 3 B & &= 6", ["a = 2 B = 4", "c = 3 B = 6"]),
    ],
)
def test_aligned_equations(rows: str, expected: list[str]) -> None:
    assert texts(markdown(rf"$$\begin{{aligned}} {rows} \end{{aligned}}$$")) == expected


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        ("     16 x 90\nt = --------- = 9\n      160", ["t = {{16 x 90}/{160}} = 9"]),
        ("     F      60\nt = --- = ---- = 3\n     A      20", ["t = {{F}/{A}} = {{60}/{20}} = 3"]),
        ("t = 16 x 90 = 9\n    -------\n      160", ["t = {{16 x 90}/{160}} = 9"]),
        ("t = 16 x 90 = 9\n---\n\n12", ["t = 16 x 90 = 9", "12"]),
        ("t = 16 x 90 = 9\n----------------------\n12", ["t = 16 x 90 = 9", "12"]),
    ],
)
def test_fractions_stacked_by_hand(source: str, expected: list[str]) -> None:
    assert texts(markdown(source)) == expected


@pytest.mark.parametrize(
    ("source", "gap"),
    [
        ("T = ![](eq1.png) = 5", "equation_pictures"),
        ("T = <!-- formula-not-decoded --> = 5", "unconverted_formulas"),
        ("T = <math><mfrac><mn>10</mn><mn>2</mn></math> = 5", "unconverted_formulas"),
        (r"$T = \torque = 5$", "unknown_commands"),
    ],
)
def test_what_is_not_read_is_marked_and_reported(source: str, gap: str) -> None:
    document = markdown("Torque\n" + source)
    assert texts(document)[1] == "T = \ufffd = 5"
    assert gaps(document) == [(gap, (2,))]


def test_each_number_keeps_its_line_and_column() -> None:
    line = markdown("# Shaft\n\n**So** $\\tau = \\frac{5,1}{\n  25^3}$").lines[1]
    assert line.place(line.text.index("5,1"), 0) == Place(3, 22)
    assert line.place(line.text.index("25"), 0) == Place(4, 3)


def test_places_far_into_a_file() -> None:
    assert markdown("\n" * 70_000 + "a " * 20_000 + "7").lines[0].place(40_000, 0) == Place(70_001, 40_001)


def test_text_within_maths_is_not_maths() -> None:
    line = markdown(r"so $m = 5 \text{ m} \mathrm{s}$").lines[0]
    assert [line.text[at] for at, flag in enumerate(line.maths) if flag and line.text[at] != " "] == ["m", "=", "5"]


def test_comments_are_kept_apart() -> None:
    document = markdown("a = 1\nb = 2 <!-- c = 3 -->")
    assert texts(document) == ["a = 1", "b = 2"]
    assert [(comment.text, comment.line) for comment in document.comments] == [("c = 3", 2)]


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        ("T = 70 N*·*mm", "T = 70 N·mm"),
        ("T = 70 N*·mm and 30 N·*mm", "T = 70 N·mm and 30 N·mm"),
        ("::: {.callout}\nF = 2 N\n:::", "F = 2 N"),
        ("$s = 6.5 + 31 . 04$", "s = 6.5 + 31.04"),
        ("$s = 6 . 40$", "s = 6 . 40"),
        ("$F =_{58 N}$", "F =58 N"),
        ("$X_{_{1}} = 10^{-}^{3}$", "X_{1} = 10^{-3}"),
        ("${a_B^n}^2$", "(a_{B}^{n})^{2}"),
    ],
)
def test_marks_that_were_typed_astray(source: str, expected: str) -> None:
    assert texts(markdown(source)) == [expected]


def test_equations_one_above_another_in_a_cell_stay_apart():
    table = "| Item | Working |\n| --- | --- |\n| Sizes | $b = 2 a$ <br> $c = 3 a$ <br> $= 60$ |"
    assert texts(markdown(table))[-1] == "Sizes\tb = 2 a; c = 3 a = 60"
