"""Pages that are turned, cropped or shared among processes."""

import io
import threading

import pypdf
import pytest

from auditor import limits
from auditor.messages import UserError
from auditor.readers.pdf import read_pdf
from tests.readers.pdf.drawing import HEIGHT, Sheet, texts


def box_of(content: bytes, number: str) -> tuple[float, ...]:
    (line,) = read_pdf(content).lines
    start = line.text.index(number)
    assert len(line.boxes) == 4 * len(line.text) == 4 * len(line.maths)
    return line.place(start, start + len(number)).box or ()


def edited(sheet: Sheet, rotation: int = 0, crop: tuple[int, int, int, int] | None = None) -> bytes:
    writer, file = pypdf.PdfWriter(clone_from=io.BytesIO(sheet.content())), io.BytesIO()
    writer.pages[0].rotate(rotation)
    if crop:
        writer.pages[0].cropbox = pypdf.generic.RectangleObject(crop)
    writer.write(file)
    return file.getvalue()


@pytest.mark.parametrize(
    ("rotation", "box"),
    [
        (0, (100, 191, 112, 202.6)),
        (90, (639.4, 100, 651, 112)),
        (180, (483, 639.4, 495, 651)),
        (270, (191, 483, 202.6, 495)),
    ],
)
def test_box_is_on_the_page_as_displayed(rotation: int, box: tuple[float, ...]) -> None:
    assert box_of(edited(Sheet().rows("48 mm", x=100), rotation), "48") == pytest.approx(box, abs=0.2)


@pytest.mark.parametrize("angle", [90, 180, 270])
def test_sideways_maths_on_a_page_turned_upright(angle: int) -> None:
    sheet = Sheet()
    sheet.canvas.translate(300, 400)
    sheet.canvas.rotate(angle)
    sheet.canvas.translate(-100, -640)
    sheet.fraction(sheet.text(72, 200, "i = "), 200, "60", "20")
    assert texts(read_pdf(edited(sheet, angle))) == ["i = {{60}/{20}}"]


def test_crop_box_hides_text_and_moves_the_origin() -> None:
    sheet = Sheet().rows("48 mm", x=100).rows("cut off", y=30)
    content = edited(sheet, crop=(50, 50, 500, HEIGHT - 60))
    assert box_of(content, "48") == pytest.approx((50, 131, 62, 142.6), abs=0.2)


def long_sheet() -> Sheet:
    sheet = Sheet()
    for number in range(120):
        sheet.rows(f"F = {number:03} N").turn_page()
    return sheet


@pytest.mark.parametrize("threads", [1, 2], ids=["alone", "beside a thread, and so never forked"])
def test_result_does_not_depend_on_jobs(threads: int, monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.setattr(threading, "active_count", lambda: max(threads, len(threading.enumerate())))
    sheet, calls = long_sheet(), []
    assert read_pdf(sheet.content(), jobs=2, meanwhile=lambda: calls.append(1)) == sheet.read()
    assert calls == [1]


def test_the_limit_on_text_counts_the_pages_of_every_process(monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.setattr(limits, "MAX_TEXT_LENGTH", 120 * len("F = 000 N") - 1)
    with pytest.raises(UserError) as refusal:
        read_pdf(long_sheet().content(), jobs=2)
    assert refusal.value.message.key == "reading.too_much_text"
