"""An exam paper for each student, for ``payakorn exam``. See docs/exams.md.

Stored papers import ``check_form`` from here, so it must keep its meaning.
"""

from payakorn.course.exams.form import check_form

__all__ = ["check_form"]
