"""The manual as web pages that open with no network."""

import html
import re
import shutil
from pathlib import Path

_PAGE = """<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width"><title>{title}</title>
<style>
body {{ font: 16px/1.5 "Segoe UI", sans-serif; max-width: 60em; margin: 1em auto; padding: 0 1em; color: #17212b; }}
table {{ border-collapse: collapse; margin: 1em 0; }}
td, th {{ border: 1px solid #a9b3b8; padding: .3em .6em; text-align: left; vertical-align: top; }}
code, pre {{ font-family: Consolas, monospace; background: #eceee9; }}
pre {{ padding: .6em; overflow-x: auto; }}
img {{ width: 100%; }}
a {{ color: #14548c; }}
</style></head><body>
<p><a href="index.html">Loadmaster</a> · <a href="index.html#manual">Contents</a></p>
{body}</body></html>
"""


def write_manual(project: Path, folder: Path) -> None:
    """Writes the README as index.html, and each page of docs beside it."""
    from markdown_it import MarkdownIt

    shutil.copytree(project / "docs" / "pictures", folder / "pictures")
    markdown = MarkdownIt("commonmark", {"html": False}).enable("table")
    for source in project / "README.md", *(project / "docs").glob("*.md"):
        text = source.read_text(encoding="utf-8")
        body = re.sub(r"<h(\d)>(.*?)</h", _with_anchor, markdown.render(text))
        body = re.sub(r'<a href="(.*?)">(.*?)</a>', _link, body, flags=re.DOTALL).replace('src="docs/', 'src="')
        page = _PAGE.format(title=html.escape(text.partition("\n")[0].lstrip("# ")), body=body)
        (folder / f"{source.stem.replace('README', 'index')}.html").write_text(page, encoding="utf-8")


def _with_anchor(heading: re.Match[str]) -> str:
    words = html.unescape(re.sub(r"<.*?>", "", heading[2]))
    anchor = re.sub(r"[^\w -]", "", words).lower().replace(" ", "-")
    return f'<h{heading[1]} id="{anchor}">{heading[2]}</h'


def _link(link: re.Match[str]) -> str:
    """A link to another page of the manual. A link to a file of the repository becomes plain text."""
    page = re.fullmatch(r"(?:docs/|\.\./)?(?:([\w-]+)\.md)?(#.*)?", link[1])
    if page is None:
        return link[0] if "://" in link[1] else link[2]
    name = f"{page[1].replace('README', 'index')}.html" if page[1] else ""
    return f'<a href="{name}{page[2] or ""}">{link[2]}</a>'
