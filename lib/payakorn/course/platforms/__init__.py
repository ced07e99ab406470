"""Moodle, Canvas and plain class lists: who is in the class, who sent a file, and the upload.

The formats come from the platforms' source code. docs/marking.md describes them.
"""

from payakorn.course.platforms.matching import Matcher
from payakorn.course.platforms.reader import read_roster
from payakorn.course.platforms.roster import Column, Roster, Student
from payakorn.course.platforms.senders import Sender, sender_of, senders_of
from payakorn.course.platforms.upload import Upload, choose_column, fill_in

__all__ = [
    "Column",
    "Matcher",
    "Roster",
    "Sender",
    "Student",
    "Upload",
    "choose_column",
    "fill_in",
    "read_roster",
    "sender_of",
    "senders_of",
]
