import json
import subprocess
import sys
import zipfile
from functools import partial
from pathlib import Path

import pytest
from PIL import Image, ImageChops
from pypdf import PdfReader
from pypdfium2 import PdfDocument
from reportlab.pdfgen.canvas import Canvas

from auditor.commands import adding_scans
from tests.outputs.samples import assert_covered, green_ink, pdf_audit
from tests.readers.samples import paragraph, word_file
from tests.windows.system import only_windows
from tests.workloads import behave_instead

SOUND = "The design power is Pd = 1.3 × 5.5 = 7.15 kW\n"
FLAWED = SOUND.replace("7.15", "7.51")
FIXTURES = Path(__file__).parents[2] / "fixtures"


def not_on_windows(reason):
    return pytest.mark.skipif(sys.platform == "win32", reason=reason)


@pytest.fixture(autouse=True)
def reports(tmp_path):
    for name, text in {"sound.md": SOUND, "flawed.md": FLAWED, "essay.md": "No sums here.\n"}.items():
        (tmp_path / name).write_text(text, "utf-8")


def audited(result):
    return json.loads(result.stdout)["reports"]


@pytest.mark.parametrize(
    ("call", "code"),
    [
        ("sound.md", 0),
        ("flawed.md", 1),
        ("essay.md", 2),
        ("missing.md", 2),
        ("flawed.md --fail-on never", 0),
        ("flawed.md --ignore unit,arithmetic", 0),
        ("flawed.md --select unit --select arithmetic", 1),
        ("flawed.md --tolerance 10", 0),
        ("flawed.md --tolerance 4,5", 1),
        ("flawed.md --tolerance 5,5%", 0),
        ("sound.md --min-coverage 80%", 0),
        ("sound.md --tolerance some", 2),
    ],
)
def test_exit_code(auditor, call, code):
    assert auditor("check", *call.split()).exit_code == code


@pytest.mark.parametrize("name", ["missing.md", "essay.md"])
def test_a_file_that_gives_nothing_gets_one_line(auditor, name):
    (line,) = auditor("check", name).output.splitlines()
    assert name in line


@pytest.mark.parametrize("jobs", ["1", "2"])
def test_many_files_keep_their_order_and_names_and_a_bad_one_costs_only_itself(auditor, jobs):
    result = auditor("check", "./flawed.md", "missing.md", "-", "--format", "json", "--jobs", jobs, input=SOUND)
    found = [(report["path"], report["status"], len(report["findings"])) for report in audited(result)]
    assert found == [("./flawed.md", "checked", 1), ("missing.md", "unreadable", 0), ("-", "checked", 0)]
    assert result.exit_code == 2


def test_standard_input(auditor):
    result = auditor("check", "-", "--format", "concise", input=FLAWED)
    assert result.stdout.startswith("-:1:38: error[arithmetic]")


@pytest.mark.parametrize(
    ("call", "said"),
    [
        ("sound.md --select units", "--select cannot be 'units'"),
        ("sound.md --tolerance nan", "--tolerance cannot be nan"),
        ("sound.md --lang fr", "--lang cannot be 'fr'"),
        ("sound.md --config none.toml", "no such settings file"),
        ("sound.md --config none.toml --lang id", "berkas pengaturan tidak ditemukan"),
        ("sound.md --rules none.toml", "none.toml"),
        ("sound.md flawed.md --format html", "shows one report, but 2 were given"),
        ("sound.md --format pdf", "Add --output"),
        ("sound.md --output out.pdf", "is not a PDF"),
        ("sound.md --output none/out.html", "no folder none"),
        ("sound.md --output out.docx", "is not a Word (DOCX) file"),
        ("sound.md --format docx", "Add --output marked.docx"),
        ("sound.md --format json --output out.docx", "cannot be written as .docx"),
        ("sound.md --output out.xlsx", "cannot be written as .xlsx"),
        ("sound.md --output out.fodt", "cannot be written as .fodt"),
        ("sound.md --output .", "is a folder"),
        ("- -", "only once"),
    ],
)
def test_a_wrong_call_gets_one_line_and_no_results(auditor, call, said):
    result = auditor("check", *call.split())
    (line,) = result.stderr.splitlines()
    assert said in line
    assert (result.exit_code, result.stdout, list(Path().glob("out*"))) == (2, "", [])


@pytest.mark.parametrize(
    ("name", "start"), [("a.html", "<!DOCTYPE html>"), ("a.json", "{"), ("a.sarif", '{\n  "$schema"'), ("a", "error[")]
)
def test_the_name_of_the_output_implies_its_format(auditor, name, start):
    result = auditor("check", "flawed.md", "--output", name, env={"FORCE_COLOR": "1"})
    assert Path(name).read_text("utf-8").startswith(start)
    assert (result.exit_code, result.stdout) == (1, "")
    assert result.stderr.startswith(f"{name}: 1 error")


def test_a_pdf_is_annotated_on_the_number(auditor):
    canvas = Canvas("report.pdf")
    canvas.drawString(72, 700, FLAWED.strip())
    canvas.save()
    assert auditor("check", "report.pdf", "--format", "pdf", "--output", "marked.pdf").exit_code == 1
    first, _ = PdfReader("marked.pdf").pages
    left, bottom, right, top = first["/Annots"][0].get_object()["/Rect"]
    start = 72 + canvas.stringWidth(FLAWED.partition("7.51")[0])
    assert (left, right) == pytest.approx((start, start + canvas.stringWidth("7.51")), abs=2.5)
    assert bottom < 700 < 708 < top


@pytest.mark.parametrize(
    "output",
    [
        "main.tex",
        "hard-link.tex",
        pytest.param("link.tex", marks=not_on_windows("making a symbolic link needs a privilege")),
        pytest.param("MAIN.TEX", marks=only_windows),
        "part.tex",
        "auditor.toml",
    ],
)
def test_an_input_is_never_overwritten(auditor, output):
    Path("main.tex").write_text("\\begin{document}\n\\input{part}\n\\end{document}\n")
    Path("part.tex").write_text(FLAWED, "utf-8")
    Path("auditor.toml").write_text("format_version = 1\n")
    Path("hard-link.tex").hardlink_to("main.tex")
    if output == "link.tex":
        Path(output).symlink_to("main.tex")
    before = Path(output).read_bytes()
    result = auditor("check", "main.tex", "--output", output)
    assert (result.exit_code, Path(output).read_bytes()) == (2, before)
    assert "is never overwritten" in result.stderr


@pytest.mark.parametrize("other", ["shaft-en-sound.pdf", "shaft-en-sound.md"])
def test_a_report_that_is_not_being_read_is_not_overwritten_either(auditor, other):
    before = (FIXTURES / other).read_bytes()
    Path(other).write_bytes(before)
    result = auditor("check", "--output", other, str(FIXTURES / "shaft-en-flawed.pdf"))
    assert (result.exit_code, Path(other).read_bytes()) == (2, before)
    assert "may be a report" in result.stderr


def test_an_earlier_annotated_copy_is_replaced(auditor):
    assert auditor("check", str(FIXTURES / "shaft-en-flawed.pdf"), "--output", "marked.pdf").exit_code == 1
    earlier = Path("marked.pdf").read_bytes()
    assert auditor("check", str(FIXTURES / "shaft-en-sound.pdf"), "--output", "marked.pdf").exit_code == 0
    assert Path("marked.pdf").read_bytes() != earlier


@pytest.mark.parametrize("output", ["-", "log", pytest.param("/dev/stdout", marks=not_on_windows("there is no /dev"))])
def test_standard_output_that_is_a_file_is_not_replaced(tmp_path, output):
    log = tmp_path / "log"
    log.write_text("earlier\n")
    with log.open("a") as stream:
        call = [sys.executable, "-m", "auditor", "check", "flawed.md", "--output", output]
        subprocess.run(call, stdout=stream, cwd=tmp_path, check=False)
    assert log.read_text("utf-8").startswith("earlier\nerror[arithmetic]")


@not_on_windows("needs file modes")
def test_a_private_output_stays_private(auditor):
    Path("out.json").touch(0o600)
    auditor("check", "flawed.md", "--output", "out.json")
    assert (Path("out.json").stat().st_mode & 0o777, Path("out.json").read_text("utf-8")[0]) == (0o600, "{")


def test_settings_apply_and_flags_win(auditor):
    Path("auditor.toml").write_text('format_version = 1\nfail_on = "never"\nlang = "id"\n')
    lenient = auditor("check", "flawed.md")
    assert (lenient.exit_code, lenient.stdout[:9]) == (0, "kesalahan")
    assert auditor("check", "flawed.md", "--fail-on", "error").exit_code == 1
    assert auditor("check", "flawed.md", "--isolated").exit_code == 1


def test_settings_beside_a_submission_do_not_change_the_run(auditor):
    Path("student").mkdir()
    Path("student/auditor.toml").write_text('format_version = 1\nfail_on = "never"\n')
    Path("flawed.md").rename("student/report.md")
    assert auditor("check", "student/report.md").exit_code == 1


def test_a_fingerprint_waives_its_finding_after_the_report_is_edited(auditor):
    fingerprint = audited(auditor("check", "flawed.md", "--format", "json"))[0]["findings"][0]["fingerprint"]
    assert fingerprint in auditor("check", "flawed.md", "--verbose").stdout
    Path("auditor.toml").write_text(f'format_version = 1\n[[waive]]\nfingerprint = "{fingerprint}"\nreason = "agreed"')
    Path("flawed.md").write_text(f"A new opening.\n\n{FLAWED}", "utf-8")
    result = auditor("check", "flawed.md")
    assert (result.exit_code, result.stdout[:18]) == (0, "waived[arithmetic]")


def test_the_assignments_data_is_held_against_the_report(auditor):
    report = "The engine power is P = 110 PS\nP = 110 × 0.735 = 80.85 kW\n"
    assert auditor("check", "-", "--given", "P = 110 PS", input=report).exit_code == 0
    result = auditor("check", "-", "--given", "P = 120 PS", "--format", "json", input=report)
    assert [(finding["stated"], finding["expected"]) for finding in audited(result)[0]["findings"]] == [("110", 120)]


@pytest.mark.parametrize(
    ("environment", "coloured"),
    [({}, False), ({"FORCE_COLOR": "1"}, True), ({"FORCE_COLOR": "1", "NO_COLOR": "1"}, False)],
)
def test_colour(auditor, environment, coloured):
    assert ("\x1b[" in auditor("check", "flawed.md", env=environment).stdout) == coloured


@pytest.mark.parametrize("shape", ["terminal", "concise", "json", "sarif", "html"])
def test_a_hostile_file_name_is_not_passed_on(auditor, shape):
    result = auditor("check", "a\x1b[2J\udcff.md", "--format", shape)
    assert (result.exit_code, "\x1b" in result.output) == (2, False)


@pytest.mark.parametrize(("fault", "seconds", "said"), [("hang", 0.2, "took longer"), ("raise", 60, "internal error")])
def test_a_hang_or_a_crash_on_a_lone_file_is_one_line(auditor, monkeypatch, fault, seconds, said):
    monkeypatch.setattr("auditor.limits.SECONDS_PER_FILE", seconds)
    monkeypatch.setattr("auditor.cli.running._audit", partial(behave_instead, fault))
    result = auditor("check", "sound.md")
    assert (result.exit_code, said in result.stdout) == (2, True)


@pytest.mark.parametrize(("rotation", "cropped"), [(0, True), (90, True), (180, False), (270, True)])
def test_the_reader_and_the_highlights_agree_on_turned_and_cropped_pages(auditor, rotation, cropped):
    Path("report.pdf").write_bytes(pdf_audit(rotation=rotation, cropped=cropped).content)
    auditor("check", "report.pdf", "--select", "arithmetic", "--output", "marked.pdf")
    before, after = (
        PdfDocument(name)[1].render(scale=3).to_pil().convert("RGB") for name in ("report.pdf", "marked.pdf")
    )
    assert_covered(green_ink(before), [ImageChops.difference(before, after).getbbox()], slack=15)


def test_a_word_file_gets_comments_and_only_an_unedited_copy_is_overwritten(auditor):
    Path("a.docx").write_bytes(content := word_file(paragraph("Design power Pd = 1.3 × 5.5 = 7.51 kW")))
    for _ in range(2):
        assert auditor("check", "a.docx", "-o", "commented.docx").exit_code == 1
        assert b"7.15" in zipfile.ZipFile("commented.docx").read("word/comments.xml")
    Path("commented.docx").write_bytes(content)
    assert "may be a report" in auditor("check", "a.docx", "-o", "commented.docx").stderr
    assert Path("commented.docx").read_bytes() == Path("a.docx").read_bytes() == content


@pytest.mark.parametrize("call", [("check",), ("check", "--format", "json"), ("read", "--lang", "id")])
def test_the_command_for_scans_is_shown_but_is_in_no_report(auditor, monkeypatch, call):
    monkeypatch.setattr("auditor.readers.scans.is_installed", lambda: False)
    Image.new("L", (60, 80)).save("scan.pdf")
    # So that it is read in this process on Windows too.
    result = auditor(*call, "scan.pdf", env={"AUDITOR_TRACEBACK": "1"})
    assert (result.exit_code, adding_scans() in result.stdout) == (2, False)
    assert result.stderr.endswith(f": {adding_scans()}\n")
    assert adding_scans() not in auditor(*call, "flawed.md").stderr
