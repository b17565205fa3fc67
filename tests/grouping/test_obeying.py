"""The rule here joins a pair only if neither has been joined yet, so it depends on what came before."""

from frbr.grouping.obeying import obeying
from frbr.grouping.partition import Partition
from frbr.grouping.reasons import Rule, Ruling, Scope

MEMBERS = range(1, 7)


def obeyed(*rulings, pairs=((1, 2), (3, 4))):
    def group(first, then):
        partition = Partition(MEMBERS)

        def apply_rules(left_out):
            for pair in pairs:
                if left_out.isdisjoint(pair) and all(len(partition.members(each)) == 1 for each in pair):
                    partition.join(*pair, Rule.SPELLING, "alike")

        partition.decide(first, apply_rules, then)
        return partition

    return obeying([Ruling(n, Scope.WORK, *each) for n, each in enumerate(rulings, 1)], MEMBERS, group)


def test_a_merge_makes_one_of_the_two_works_that_the_rules_made():
    assert obeyed((True, (2,), (3,))).groups() == [[1, 2, 3, 4], [5], [6]]


def test_a_split_that_confirms_the_rules_changes_nothing():
    assert obeyed((False, (1,), (5,)), pairs=((1, 2), (2, 3))).groups() == [[1, 2], [3], [4], [5], [6]]


def test_a_merge_that_confirms_the_rules_replaces_their_doubtful_reason():
    partition = obeyed((True, (2,), (1,)))
    assert [(join.rule, join.doubt) for join in partition.joins if join.one < 3] == [(Rule.DECISION, 0)]


def test_a_split_that_the_rules_break_comes_before_them():
    assert obeyed((False, (1,), (2,)), (True, (1,), (5,))).groups() == [[1, 5], [2], [3, 4], [6]]


def test_a_merge_and_a_split_both_hold_where_the_rules_stand_between_them():
    partition = obeyed((False, (1,), (4,)), (True, (2,), (3,)))
    assert partition.root(2) == partition.root(3) and partition.root(1) != partition.root(4)


def test_what_is_moved_to_another_work_does_not_part_that_work():
    assert obeyed((False, (1,), (2,)), (True, (1,), (3,))).groups() == [[1, 3, 4], [2], [5], [6]]


def test_placing_what_a_split_has_moved_joins_nothing_else():
    partition = Partition(MEMBERS)

    def apply_rules(left_out):
        for pair in () if left_out else ((3, 4), (5, 1), (6, 5)):
            partition.join(*pair, Rule.SPELLING, "alike")

    partition.decide([Ruling(1, Scope.WORK, False, (1,), (2,))], apply_rules)
    assert partition.groups() == [[1, 5], [2], [3], [4], [6]]
