"""The committed lectures are what the kernel gives. tests/refresh-lectures renews them."""

import pytest
from lectures import LECTURES, executed


def test_the_course_is_whole():
    assert [lecture.name[:2] for lecture in LECTURES] == [f"{n:02}" for n in range(1, 18)]


@pytest.mark.parametrize("lecture", LECTURES, ids=lambda lecture: lecture.stem)
def test_a_lecture_gives_its_committed_bytes(lecture):
    assert executed(lecture).split("\n") == lecture.read_bytes().decode().split("\n")
