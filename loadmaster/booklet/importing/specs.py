"""What the importer looks for in each kind of table."""

from typing import NamedTuple


class Spec(NamedTuple):
    """The columns and layouts that the importer accepts for one kind of table."""

    title: str
    quantities: tuple[str, ...]
    """Its possible columns, in the order in which headings are matched against them."""
    keys: tuple[str, ...]
    """The columns by which a row is looked up, in order of preference."""
    needs: tuple[str, ...]
    """The required columns. As in a `Schema`, "a|b" is either."""
    group: str = ""
    """The quantity that divides it into pages. It may be in a column, a title, a sheet's name or a file's name."""
    across: tuple[str, ...] = ()
    """The quantities that numeric headings may be, in order of preference."""
    is_list: bool = False
    """Whether it is a list, in which each row is a separate item and none may be lost."""
    values: tuple[str, ...] = ()
    """The quantities that may be under numeric headings."""
    excluded: str = "(?!)"
    """A pattern for headings that look like one of its quantities, but are not."""
    called: str = "(?!)"
    """A pattern for what a sheet, a file or a title calls it."""
    may_lack: tuple[str, ...] = ()
    """Those of `needs` without which the table still serves for draft surveys."""
    aliases: tuple[tuple[str, str], ...] = ()
    """Headings that mean one of its quantities in this table only, each with that quantity."""
    marks_a_row: str = "(?!)"
    """A pattern for a cell that makes its row one of the table's, whatever figures the row lacks."""

    @property
    def page_group(self) -> str:
        """What each page of the table is for. A table of buoyancy has a page for each trim, as well as its points."""
        return "trim_m" if "trim_m" in self.quantities else self.group

    @property
    def is_sounding_table(self) -> bool:
        return "add_m" in self.values


_CENTRE = ("lcg_m", "tcg_m", "vcg_m")
_ENDS = ("aft_frame", "fore_frame", "frames", "aft_m", "fore_m")
_GAUGES = ("sounding_m", "ullage_m")
_BUOYANCIES = ("moment_aft_m4", "moment_aft_tm", "slice_m3", "slice_t", "aft_m3", "aft_t")
_BY_WEIGHT = ("displacement_t", "draft_m")
_FLOODING, _DECK_EDGE = r"flood|\bdfa\b|进水|залив", r"deck ?(edge|line|imm|sub|angle)|margin line|甲板"
_TANK = r"\b(tanks?|tk|ballast|wb?|fuel|oil|water|sounding)\b|танк|цистерн|[液油水]舱|tanque"
_HOLD = rf"^(?!.*(?:{_TANK.replace('|sounding', '')})).*(\bholds?\b|трюм|货舱|bodega)"


def _angles(title: str, called: str, other: str) -> Spec:
    return Spec(
        title,
        ("draft_m", "displacement_t", "trim_m", "opening", "angle_deg"),
        ("draft_m", "displacement_t"),
        ("draft_m|displacement_t", "angle_deg"),
        "trim_m",
        ("trim_m",),
        values=("angle_deg",),
        excluded=rf"^(?!.*(?:{called})).*(?:{other})",
        called=called,
    )


def _tanks(title: str, across: tuple[str, ...], *needs: str) -> Spec:
    figures = ("fsm_tm", "inertia_m4", *_CENTRE, "ullage_m", "sounding_m", "density_t_m3", "volume_m3", "mass_t")
    return Spec(
        title,
        (*figures, "percent", "tank"),
        _GAUGES,
        ("sounding_m", *needs),
        "tank",
        across,
        values=("volume_m3", "add_m3", "add_m", "add_ullage_m"),
        called=_TANK,
        may_lack=needs[1:],
    )


SOURCES = {
    "displacement_t": (("volume_m3",),),
    "km_m": (("kb_m", "bm_m"),),
    "mct_tm_cm": (("bml_m",), ("kml_m",)),
    "sounding_m": (("ullage_m",),),
    "depth_m": (("ullage_m",),),
    "inertia_m4": (("fsm_tm",),),
    "volume_m3": (("trim_",), ("heel_",)),
    "x_m": (("frame",), ("station",), ("spacing_m",), ("aft_m", "fore_m")),
    "frame": (("from_frame", "to_frame", "spacing_m"),),
    "mass_t": (("mass_each_t",), ("mass_t_m",)),
    "lcg_m": (("frame",), ("aft_m", "fore_m")),
    "vcg_m": (("height_m",),),
    "aft_m": (("aft_frame",), ("frames",), ("mass_t_m", "lcg_m")),
    "fore_m": (("fore_frame",), ("frames",), ("mass_t_m", "lcg_m")),
    "shear_min": (("shear_max",),),
    "aft_t": (("aft_m3",), ("slice_t",), ("slice_m3",)),
    "hog": (("bending",),),
    "sag": (("bending",),),
}
"""The columns from which a missing column can be calculated. A name that ends in _ is a prefix."""

SPECS = {
    "hydrostatics": Spec(
        "Hydrostatic table",
        (
            *("mct_tm_cm", "tpc_t_cm", "lcb_m", "lcf_m", "kb_m", "kml_m", "bml_m", "km_m", "bm_m", "lwl_m"),
            *("cb", "cw", "cm", "cp", "wetted_surface_m2", "trim_m", "draft_m", "volume_m3", "displacement_t"),
        ),
        ("draft_m",),
        ("draft_m", "displacement_t", "lcb_m", "lcf_m", "km_m", "mct_tm_cm"),
        "trim_m",
        excluded=r"^(a ?w[pl]?|wpa|wl?a|water ?(plane|line) area)\b",
        called=r"hydro|静水力|гидростат",
        may_lack=("km_m", "lcb_m"),
        aliases=(("waterline", "draft_m"),),
    ),
    "cross_curves": Spec(
        "Cross curves",
        ("trim_m", "draft_m", "volume_m3", "displacement_t", "kn_m", "angle_deg"),
        (*_BY_WEIGHT, "volume_m3", "angle_deg"),
        ("displacement_t|draft_m", "kn_"),
        "trim_m",
        ("angle_deg", *_BY_WEIGHT),
        values=("kn_m",),
        called=r"\bkn\b|cross ?curve|pantoc?k?ar|пантокар|横交|形状",
        aliases=(("x", "displacement_t"), ("y", "kn_m")),  # curves that were traced from a drawing
    ),
    "flooding_angle": _angles("Flooding angles", _FLOODING, _DECK_EDGE),
    "deck_edge_angle": _angles("Deck-edge angles", _DECK_EDGE, _FLOODING),
    "windage": Spec(
        "Windage",
        ("hull_only", "underwater_centre_z_m", "area_m2", "centre_z_m", "draft_m"),
        ("draft_m",),
        ("draft_m", "area_m2", "centre_z_m"),
        called=r"wind|weather|lateral|парус|受风",
    ),
    "limit_curve": Spec(
        "Limit curve",
        ("min_gm_m", "max_kg_m", "trim_m", "draft_m", "displacement_t"),
        ("draft_m", "displacement_t"),
        ("draft_m|displacement_t", "max_kg_m|min_gm_m"),
        "trim_m",
        ("trim_m",),
        values=("min_gm_m", "max_kg_m"),
        called=r"limit|\b(max\w*|min\w*|allow\w*|permiss\w*|least) (kg|vcg|gm|meta)|许用",
    ),
    "tank_tables": _tanks("Tank tables", ("trim_m", "heel_deg"), "volume_m3", *_CENTRE, "inertia_m4"),
    "tank_gauges": _tanks("Gauge tables", ("trim_m", "heel_deg"), "volume_m3"),
    "tank_trims": _tanks("Soundings by trim", ("trim_m", "heel_deg"), "trim_"),
    "tank_heels": _tanks("Heel corrections", ("heel_deg", "trim_m"), "heel_"),
    "shifting_moments": Spec(
        "Shifting moments",
        ("moment_m4", "moment_tm", "angle_deg", "density_t_m3", "percent", "volume_m3", "sounding_m", "tank"),
        ("volume_m3", "percent", "sounding_m"),
        ("volume_m3|percent|sounding_m", "moment_"),
        "tank",
        ("angle_deg",),
        values=("moment_m4", "moment_tm"),
        called=r"shift\w* mom|transfer\w* mom|moments? of (shift|transfer)|moment at|倾侧力矩",
    ),
    "hold_tables": Spec(
        "Hold tables",
        ("grain_moment_m4", *_CENTRE, "ullage_m", "depth_m", "volume_m3", "hold"),
        ("depth_m", "ullage_m"),
        ("depth_m", "volume_m3", *_CENTRE),
        "hold",
        called=_HOLD,
    ),
    "bonjean": Spec(
        "Bonjean curves",
        ("draft_m", "area_m2", "station", "frame", "x_m"),
        ("draft_m", "x_m", "frame", "station"),
        ("x_m", "draft_m", "area_m2"),
        "x_m",
        ("station", "frame", "x_m", "draft_m"),
        values=("area_m2",),
        called=r"bon ?je?an|section\w* area|^station \d|бонжан|邦",
    ),
    "buoyancy": Spec(
        "Table of buoyancy",
        (*_BUOYANCIES, "lcb_m", "trim_m", *_ENDS, "frame", "x_m", "draft_m"),
        ("draft_m", "x_m", "frame"),
        ("x_m", "draft_m", "aft_t"),
        "x_m",
        ("frame", "x_m", "draft_m"),
        values=_BUOYANCIES,
        called=r"buoyan|bon ?je?an|slice|浮力",
    ),
    "offsets": Spec(
        "Offsets",
        ("deck_z_m", "deck_y_m", "station", "frame", "x_m", "half_breadth_m", "z_m"),
        ("z_m", "x_m", "frame", "station"),
        ("x_m", "z_m", "half_breadth_m"),
        "x_m",
        ("z_m", "station", "frame", "x_m"),
        values=("half_breadth_m",),
        excluded=r"buttock|纵剖|батокс|poop|f\w*c\w*le|楼|bulwark|舷墙",
        called=r"offset|half ?breadth|型值|半宽|ординат",
    ),
    "lightship": Spec(
        "Lightship weights",
        ("mass_t_m", *_ENDS, "lcg_m", "mass_t", "name"),
        ("mass_t", "mass_t_m"),
        ("aft_m", "fore_m", "mass_t"),
        is_list=True,
        called=r"light ?(ship|weight)|\bweights?\b|空船|порожн",
    ),
    "strength_limits": Spec(
        "Strength limits",
        ("torsion", "hog", "sag", "shear_min", "shear_max", "bending", "service", "frame", "x_m"),
        ("x_m", "frame"),
        ("x_m", "shear_min", "shear_max", "sag", "hog"),
        "service",
        aliases=(("station (m)", "x_m"),),
        called=r"strength|shear|bending|прочност|强度",
    ),
    "frames": Spec(
        "Frames",
        ("spacing_m", "from_frame", "to_frame", "frame", "x_m"),
        ("frame", "from_frame"),
        ("frame", "x_m"),
        called=r"\bframes?\b|cuaderna|шпац|肋",
    ),
    "power": Spec(
        "Power table",
        ("power_kw", "speed_kn", "trim_m", "draft_m"),
        ("speed_kn",),
        ("draft_m", "speed_kn", "power_kw"),
        "trim_m",
        ("trim_m",),
        values=("power_kw",),
        called=r"power|功率",
    ),
    "slots": Spec(
        "Slot plan",
        (
            *("bottom_tier", "top_tier", "bay", "row", "tier", "level", "reefer_tiers", "max_20_t", "max_40_t"),
            *("lcg_m", "tcg_m", "base_m", "vcg_m", "max_height_m", "max_t", "length_ft", "cell"),
        ),
        ("lcg_m",),
        ("bay|cell", "row|cell", "bottom_tier|tier|cell", "lcg_m", "tcg_m", "base_m|vcg_m"),
        is_list=True,
        called=r"slot|stack|\bbays?\b",
    ),
    "tanks": Spec(
        "List of tanks",
        (*_ENDS, "lcg_m", "density_t_m3", "id", "contents", "name"),
        ("name", "id"),
        ("name|id", "aft_m", "fore_m"),
        is_list=True,
        called=rf"{_TANK}|compartment|capacit|cargo|misc|other",
    ),
    "holds": Spec(
        "List of holds",
        (*_ENDS, "lcg_m", "id", "name"),
        ("name", "id"),
        ("name|id", "aft_m", "fore_m"),
        is_list=True,
        called=_HOLD,
    ),
}
"""The tables that can be imported. `tanks` and `holds` go into ship.toml, and the others into CSV files."""

ORDER = (
    *("frames", "hydrostatics", "cross_curves", "flooding_angle", "deck_edge_angle", "windage", "limit_curve", "tanks"),
    *("holds", "tank_tables", "shifting_moments", "hold_tables", "bonjean", "buoyancy", "lightship"),
    *("strength_limits", "offsets", "power"),
)
"""The tables to look for in a workbook or a folder. Each comes after those that it is read with or checked against.

`tank_tables` takes the gauge tables and those for trim and heel too.
"""

CARGO_LIST = Spec(
    "Cargo list",
    (
        *("fsm_tm", "stowage_factor_m3_t", "top_m", "breadth_m", *_CENTRE, "height_m", *_ENDS, "frame"),
        *("mass_each_t", "mass_t", "count", "basis", "name"),
    ),
    ("mass_t", "mass_each_t"),
    ("mass_t",),
    is_list=True,
)
TANK_LIST = Spec(
    "Tank list",
    ("density_t_m3", "ullage_m", "sounding_m", "percent", "volume_m3", "mass_t", "id", "name"),
    ("name", "id"),
    ("name|id", "sounding_m|ullage_m|volume_m3|mass_t|percent"),
    is_list=True,
    excluded=r"\b(cap\w*|max\w*)\b|100|舱容",
)
CONTAINER_LIST = Spec(
    "Containers",
    (
        *("bay", "row", "tier", "cell", "mass_t", "un_number", "dangerous", "temperature_c", "over_height_m"),
        *(
            "over_port_m",
            "over_starboard_m",
            "load_port",
            "discharge_port",
            "operator",
            "size_type",
            "full_or_empty",
            "number",
        ),
    ),
    ("mass_t",),
    ("cell|bay", "cell|row", "cell|tier", "size_type", "mass_t"),
    is_list=True,
    excluded=r"\b(tare|net|payload|(cargo|goods) (weight|wt|mass))\b",
    marks_a_row=r"\d{5,7}|\d{1,3}([-./ ]\d\d){2}|[A-Z]{4} ?\d{6}-?\d|[24L][0-9][A-Z][0-9A-Z]",
)
LISTS = {"cargo": CARGO_LIST, "tanks": TANK_LIST, "containers": CONTAINER_LIST}
"""The lists that can be entered into a condition."""
