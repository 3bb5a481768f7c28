import sys
from pathlib import Path

import pytest

from auditor.document import Document, Place
from auditor.readers import read
from tests.readers.samples import gaps, texts


def latex(body: str, preamble: str = "", folder: Path | None = None) -> Document:
    source = f"\\documentclass{{article}}{preamble}\n\\begin{{document}}\n{body}\n\\end{{document}}\nafter"
    return read(source.encode(), "report.txt", folder=folder)


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        ("a = 5\\% % b = 6\n\nc", ["a = 5%", "c"]),
        ("The load is\n5 kN and the\nspan is short.", ["The load is 5 kN and the span is short."]),
        (r"\textbf{Load}~is \emph{5}--6 \cite{x}\label{y}", ["Load is 5-6"]),
        (r"\begin{verbatim}x = 1 % 2\end{verbatim} y", ["x = 1 % 2", "y"]),
        (r"\iffalse x = 1 \fi y \\ [0.5cm] z", ["y", "z"]),
        (r"\begin{equation} a = 1 \label{e} \tag{2} \end{equation}", ["a = 1"]),
        (r"\begin{align*} a &= 1 \nonumber \\[2pt] &= 2 \end{align*}", ["a = 1", "= 2"]),
        (r"\begin{eqnarray} a &=& 1 \\ &=& 2 \end{eqnarray}", ["a = 1", "= 2"]),
        (r"\begin{gather} a = 1 \\ b = 2 \end{gather}", ["a = 1", "b = 2"]),
        (r"\begin{multline} a = 1 \\ + 2 \end{multline}", ["a = 1 + 2"]),
        (r"\begin{alignat}{2} a &= 1 & b &= 2 \end{alignat}", ["a = 1\tb = 2"]),
        (r"\begin{equation}\begin{split} a &= 1 \\ &= 2 \end{split}\end{equation}", ["a = 1", "= 2"]),
        (r"\begin{align} a &= 1 \\ \intertext{so that} b &= 2 \end{align}", ["a = 1", "so that", "b = 2"]),
        (r"\[ k = \begin{cases} 1 & d < 8 \\ 2 & d > 8 \end{cases} \]", ["k = \ufffd", "1\td < 8", "2\td > 8"]),
        (r"\[ A = \begin{bmatrix} 1 & 2 \\ 3 & 4 \end{bmatrix} \]", ["A = \ufffd"]),
        (r"\systeme*{a + b = 1, b = 0,5}", ["a + b = 1", "b = 0,5"]),
        (r"\begin{enumerate}\item One \item Two\end{enumerate}", ["1. One", "2. Two"]),
        (r"\begin{tikzpicture}\node {x = 1};\end{tikzpicture} y", ["y"]),
        (r"\parindent=0pt \titleformat{\section}{\bf}{1}{1em}{} $a = 2^10 \eqno(3)$", ["a = 2^{10}\t(3)"]),
        (r"\DeclarePairedDelimiter\round{(}{)} $2 \round*{1 + a}$", ["2 (1 + a)"]),
        (r"\NewDocumentCommand{\area}{m m}{#1 \times #2} $\area{2}{3}$", ["2 × 3"]),
        (r"$a = \includegraphics{b} = 2$ \includegraphics[width=2cm]{c}", ["a = \ufffd = 2"]),
        (r"\note{Power}{is high}", ["Power is high"]),
        (r"$a = \underbrace{2 \cdot 3}_{6} + {1 \over 2}$", ["a = 2 · 3 + {{1}/{2}}"]),
    ],
)
def test_source(body: str, expected: list[str]) -> None:
    assert texts(latex(body)) == expected


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        (r"\SI{7.5}{\kilo\watt}", "7.5 kW"),
        (r"\qty{2.1e5}{\newton\per\milli\metre\squared}", "2.1 × 10^{5} N/mm^{2}"),
        (r"\SI[round-mode=places]{45}{N.m}", "45 N·m"),
        (r"\SI{9.81}{\meter\per\square\second}", "9.81 m/s^{2}"),
        (r"\SIrange{1}{2}{\MPa}", "1 - 2 MPa"),
        (r"\unit[5]{mm}, \unitfrac[3]{m}{s}, \unit[per-mode=symbol]{kg}", "5 mm, 3 m/s, kg"),
        (r"\ang{20;30}", "20°30′"),
        (r"$11 \si{\kilo\watt}$", "11 kW"),
        (r"$\qty(a + b) = 3$", "(a + b) = 3"),
    ],
)
def test_siunitx(source: str, expected: str) -> None:
    assert texts(latex(source)) == [expected]


def test_macros() -> None:
    preamble = r"""\newcommand{\Pd}{P_d} \newcommand\half[1]{\frac{#1}{2}} \def\load{1500}
        \newcommand{\unitof}[2][N]{#2\,\mathrm{#1}} \DeclareMathOperator{\inv}{inv}"""
    document = latex(r"$\Pd = \half{\load} = \unitof{750} = \unitof[kN]{0.75} + \inv x$", preamble)
    assert texts(document) == ["P_{d} = {{1500}/{2}} = 750 N = 0.75 kN + inv x"]


def test_values_that_tex_computes_are_not_guessed() -> None:
    document = latex("\\FPeval{x}{2*3}$a = \\x$\n\n\\Div{170}{1.5}")
    assert texts(document) == ["a = \ufffd", "\ufffd"]
    assert gaps(document) == [("unknown_commands", (3, 5))]


def test_headings_and_tables() -> None:
    table = r"\begin{tabular}{lcc}\toprule \multicolumn{2}{c}{Gear} & $z$ \\ \cmidrule(lr){1-2} a & b & 18\end{tabular}"
    document = latex(r"\section*{Gears}\subsection[s]{Teeth}{\large\bfseries Sizes}" + table)
    assert [(line.kind, line.level, line.text) for line in document.lines] == [
        ("heading", 2, "Gears"),
        ("heading", 3, "Teeth"),
        ("heading", 6, "Sizes"),
        ("row", 0, "Gear\t\tz"),
        ("row", 0, "a\tb\t18"),
    ]


def test_included_files_keep_their_own_places(tmp_path: Path) -> None:
    (tmp_path / "parts").mkdir()
    (tmp_path / "parts/shaft.tex").write_text("% note\n$d = 25$\n\\input{parts/key.tex}")
    (tmp_path / "parts/key.tex").write_text("$b = 8$")
    document = latex("\\include{parts/shaft}\n% \\input{absent}\n$n = 9$", folder=tmp_path)
    assert [line.place(4, 5) for line in document.lines] == [
        Place(2, 6, file="parts/shaft.tex"),
        Place(1, 6, file="parts/key.tex"),
        Place(5, 6),
    ]
    assert (document.comments[1].text, document.comments[1].file) == ("note", "parts/shaft.tex")
    assert not document.gaps


@pytest.mark.parametrize(
    ("name", "gap"),
    [
        ("absent", "include_missing"),
        ("../other", "include_outside"),
        ("link", "include_outside"),
        ("loop", "include_circular"),
        ("binary", "include_missing"),
    ],
)
def test_an_include_that_cannot_be_read_is_a_gap(tmp_path: Path, name: str, gap: str) -> None:
    folder = tmp_path / "report"
    folder.mkdir()
    (tmp_path / "other.tex").write_text("outside")
    if name == "link":
        if sys.platform == "win32":
            pytest.skip("making a symbolic link needs a privilege")
        (folder / "link.tex").symlink_to(tmp_path / "other.tex")
    (folder / "loop.tex").write_text(r"\input{loop}")
    (folder / "binary.tex").write_bytes(bytes(range(8)) * 20)
    document = latex(f"text \\input{{{name}}}", folder=folder)
    assert texts(document) == ["text"]
    assert [key for key, _ in gaps(document)] == [gap]


def test_an_upload_includes_nothing() -> None:
    assert gaps(latex(r"text \input{shaft}")) == [("include_alone", (3,))]
