from auditor.records import frozen, replace


@frozen()
class Size:
    width: float
    height: float = 1.0


@frozen()
class Area:
    width: float
    height: float = 1.0


@frozen(eq=False)
class Place:
    line: int


def test_records_of_one_kind_are_equal_by_their_fields():
    assert {Size(2.0), Size(2, 1), replace(Size(2.0), height=3.0)} == {Size(2.0, 1.0), Size(2.0, 3.0)}
    assert Size(2.0) != Area(2.0)
    assert Size(2.0) != (2.0, 1.0)


def test_without_eq_each_record_is_its_own():
    assert len({Place(1), Place(1)}) == 2
