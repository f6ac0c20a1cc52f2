"""What F1 shows: the help for the open page or dialog, and the keys that work everywhere."""

from textual.content import Content

from loadmaster.model.about import NOT_APPROVED, PROGRAM
from loadmaster.report.section import Section
from loadmaster.tui.interface import Help
from loadmaster.tui.widgets.report_text import READER_WIDTH, section_content

_EVERYWHERE = [
    ("F2 to F12, Tab", "Change the page. So does Shift with the underlined letter of its name."),
    ("w", "Water density, load line zone, and sea or harbour limits"),
    ("v", "Port limits; wind, waves and ice; timber on deck"),
    ("?", "Show the calculation, step by step"),
    ("Ctrl+Z, Ctrl+Y", "Undo, redo"),
    ("Ctrl+S, O, N", "Save; open, copy, rename, delete or compare; new"),
    ("Ctrl+R", "Write the PDF report"),
    ("Ctrl+K", "Back up, restore, or send a condition to the office"),
    ("Ctrl+G", "Training: exercises and scenarios"),
    ("Ctrl+L, T", "Choose or add a ship; day or night colours"),
    ("Ctrl+P, Q", "Find any command by name, such as plain drawing; quit"),
]


def help_content(help: Help) -> Content:
    everywhere = Section("On every page", "ll", (), _EVERYWHERE, f"{PROGRAM}. {NOT_APPROVED}")
    parts = Section("", "ll", (), help.rows), everywhere
    return Content("\n\n").join(section_content(part, READER_WIDTH, marked=False) for part in parts)
