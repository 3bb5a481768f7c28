from auditor.readers.trace import Rare, Trace


def test_a_rare_pattern_is_tried_where_the_text_has_one_of_its_signs():
    struck = Rare(r"~~\w+~~|<s>\w+</s>", signs=["~~", "</s>"])
    assert Trace.at("F = <s>4</s>5 N", 0).sub(struck, "").text == "F = 5 N"


def test_a_rare_pattern_is_not_even_compiled_for_other_texts():
    text = Trace.at("F = 5 N", 0)
    assert text.sub(Rare("(never closed", signs="~"), "") is text
