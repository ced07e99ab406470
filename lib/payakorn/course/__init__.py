"""What a course runs on, arranged by who runs it.

A student
    ``checks`` marks answers in a notebook, ``pictures`` draws those whose code is hidden, and
    ``lab`` opens copies of the exercises.
An instructor
    ``sets`` makes the handouts and autograders, and ``marking`` is ``payakorn grade``.
    ``platforms`` reads and fills in the exports of Moodle and Canvas.
An author
    ``authoring`` turns a draft into an exercise set. A chapter calls ``quoted`` and
    ``replicated`` to keep its numbers true.

Nothing that a student runs needs otter.
"""
