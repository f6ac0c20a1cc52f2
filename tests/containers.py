"""A slot plan for the box, and BAPLIE files that are typed out."""

from loadmaster import Container
from tests import box

HEADER = "bay,row,level,length_ft,bottom_tier,top_tier,lcg_m,tcg_m,base_m,max_t,max_height_m,reefer_tiers"
ROWS = {0: 0.0, 1: 2.5, 2: -2.5}
MIDDLES = {2: 80.0, 6: 20.0}


def slots(book=box.PLAIN, limits=(120, 180)):
    """Two 40 ft bays of three rows. The hold's floor is at 1 m and the deck's at 10 m, with plugs in tier 82."""
    return HEADER, [
        (bay + step, row, level, feet, *tiers, book.x(x - 3.05 * step), book.y(y), base, limits[feet > 20], *rest)
        for bay, x in MIDDLES.items()
        for step, feet in ((-1, 20), (0, 40), (1, 20))
        for row, y in ROWS.items()
        for level, tiers, base, *rest in (("hold", (2, 6), 1, 8.4, ""), ("deck", (82, 92), 10, "", "82"))
    ]


def container(cell, mass=20.0, size=None, **more):
    size = size or ("22G1" if int(cell[:3]) % 2 else "42G1")
    return Container(cell=cell, size_type=size, mass_t=mass, **{"verified": True} | more)


def stowed(*boxes, **more):
    return box.loaded(**more).model_copy(update={"containers": boxes})


def group(cell="0020082", mass="MEA+VGM++KGM:20000'", size="42G1", more=""):
    return f"LOC+147+{cell}::5'{mass}LOC+9+NLRTM'LOC+11+SNDKR'RFF+BM:1'EQD+CN+CSQU3054383+{size}+++5'{more}"


def baplie(*groups, version="D:95B:UN:SMDG22", bgm="BGM++1+9'", ship="TDT+20+7+++AAA:172:20+++ZZZZ1:103:ZZZ:BOX'"):
    body = f"UNH+1+BAPLIE:{version}'{bgm}{ship}LOC+5+NLRTM'LOC+61+SNDKR'{''.join(groups)}"
    count = body.count("'") - body.count("?'") + 1
    return f"UNB+UNOA:2+A+B+260101:0000+1'{body}UNT+{count}+1'UNZ+1+1'"
