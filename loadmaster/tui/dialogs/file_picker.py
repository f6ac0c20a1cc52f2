"""Choosing a file or a folder, by typing or pasting its path or by browsing."""

import os
from collections.abc import Iterable
from pathlib import Path
from typing import ClassVar

from rich.text import Text, TextType
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.widgets import DirectoryTree, Input, Static

from loadmaster.report.words import printable
from loadmaster.tui.dialogs.basic import Dialog
from loadmaster.tui.interface import Help
from loadmaster.tui.widgets.report_text import plain


class _Tree(DirectoryTree):
    ICON_NODE, ICON_NODE_EXPANDED, ICON_FILE = "▸ ", "▾ ", "  "

    def filter_paths(self, paths: Iterable[Path]) -> Iterable[Path]:
        return (path for path in paths if not path.name.startswith((".", "~$")))

    def process_label(self, label: TextType) -> Text:
        return Text(printable(str(label)))


class FilePicker(Dialog[Path]):
    help = Help(
        "files",
        [
            ("A path", "Type or paste it. For a folder, or a drive such as E:\\, the list shows what is in it."),
            ("↓  Enter", "Moves to the list; opens a folder or chooses a file."),
            ("Backspace", "In the list, goes up one folder."),
            ("F2", "For an import, takes all the files in the folder that is shown."),
        ],
    )
    BINDINGS: ClassVar[list[BindingType]] = [Binding("backspace", "go_up"), Binding("f2", "take_folder")]

    last_folder: ClassVar[Path] = Path()

    def __init__(self, title: str, folders: bool = False) -> None:
        super().__init__(title)
        self._folders = folders

    def contents(self) -> ComposeResult:
        yield Input(placeholder="Type or paste a path, or press ↓ to browse", compact=True)
        tree = _Tree(self.last_folder.absolute())
        tree.show_root = False
        yield Static(plain(str(tree.path)), id="folder")
        yield tree
        yield Static(id="problem")
        whole = " · F2 takes the folder" * self._folders
        yield Static(f"Enter chooses · Backspace goes up{whole} · Esc goes back", classes="keys")

    def action_take_folder(self) -> None:
        if self._folders:
            FilePicker.last_folder = Path(self.query_one(_Tree).path)
            self.dismiss(FilePicker.last_folder)

    def on_input_submitted(self, event: Input.Submitted) -> None:
        # Windows puts quotes around a path that is copied.
        self._choose(Path(self.query_one(_Tree).path, os.path.expanduser(event.value.strip().strip("\"'"))))  # noqa: PTH111

    def on_directory_tree_file_selected(self, event: DirectoryTree.FileSelected) -> None:
        self._choose(event.path)

    def action_go_up(self) -> None:
        self._choose(Path(self.query_one(_Tree).path).parent)

    def _choose(self, path: Path) -> None:
        if os.path.isfile(path):  # noqa: PTH113 - unlike Path.is_file, it takes a name that is too long
            FilePicker.last_folder = path.parent
            self.dismiss(path)
        elif os.path.isdir(path):  # noqa: PTH112
            self.query_one(Input).value = ""
            self.query_one("#folder", Static).update(plain(str(path.resolve())))
            self.query_one("#problem", Static).update("")
            tree = self.query_one(_Tree)
            tree.path = path.resolve()
            tree.focus()
        else:
            self.query_one("#problem", Static).update(plain(f"✗ There is no {path}"))
