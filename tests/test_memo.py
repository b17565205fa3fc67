from frbr.memo import remembered


def test_a_result_is_worked_out_once_until_the_memory_is_full():
    asked = []

    @remembered(2)
    def double(number):
        asked.append(number)
        return 2 * number

    assert [double(number) for number in (1, 2, 1, 2, 3, 3, 1)] == [2, 4, 2, 4, 6, 6, 2]
    assert asked == [1, 2, 3, 1]


def test_keywords_are_passed_on():
    assert remembered(2)(int)("11", base=2) == 3
