"""The columns of every table in a ship's folder."""

from pathlib import Path

from loadmaster.formats.csv_file import Rows, Schema, read_rows
from loadmaster.model.errors import LoadmasterError

UNFINISHED_BUILD, UNFINISHED_IMPORT = "unfinished-build.toml", "unfinished-import.toml"
UNFINISHED_RESTORE = "unfinished-restore.toml"
KN_PATTERN = r"kn_\d{1,3}(\.\d{1,3})?"
CORRECTION_PATTERN = r"(?P<kind>volume|add_m3|add_m)_at_(?P<at>[-+]?\d{1,2}(\.\d{1,4})?)"
SHIFT_PATTERN = r"moment_at_\d{1,3}(\.\d{1,3})?"

_CORRECTIONS = Schema(("tank", "sounding_m"), text=("tank",), pattern=CORRECTION_PATTERN, sparse=True)
_ANGLES = Schema(("draft_m", "angle_deg"), ("trim_m", "opening"), text=("opening",))
_CENTRES = ("lcg_m", "tcg_m", "vcg_m")
FOR_STABILITY = (*_CENTRES, "inertia_m4")
"""The columns that a surveyor's sounding table lacks. A tank may leave any of them blank on all its rows."""

SCHEMAS = {
    "hydrostatics": Schema(
        ("draft_m", "displacement_t", "lcb_m", "lcf_m", "km_m", "mct_tm_cm"),
        ("trim_m", "kb_m", "tpc_t_cm", "lwl_m", "cb", "cw", "cm", "cp", "wetted_surface_m2"),
        may_be_absent=("lcb_m", "km_m"),
    ),
    "cross_curves": Schema(("displacement_t|draft_m",), ("trim_m",), pattern=KN_PATTERN),
    "flooding_angle": _ANGLES,
    "deck_edge_angle": _ANGLES,
    "windage": Schema(("draft_m", "area_m2", "centre_z_m"), ("underwater_centre_z_m", "hull_only")),
    "limit_curve": Schema(("draft_m|displacement_t", "min_gm_m|max_kg_m"), ("trim_m",)),
    "tank_tables": Schema(
        ("tank", "sounding_m", "volume_m3", *FOR_STABILITY), ("ullage_m",), ("tank",), ("ullage_m", *FOR_STABILITY)
    ),
    "tank_gauges": Schema(("tank", "sounding_m", "volume_m3"), ("ullage_m",), ("tank",), ("ullage_m",)),
    "tank_trims": _CORRECTIONS,
    "tank_heels": _CORRECTIONS,
    "shifting_moments": Schema(("tank", "volume_m3"), text=("tank",), pattern=SHIFT_PATTERN),
    "hold_tables": Schema(
        ("hold", "depth_m", "volume_m3", *_CENTRES), ("grain_moment_m4",), ("hold",), ("grain_moment_m4",)
    ),
    "bonjean": Schema(("x_m", "draft_m", "area_m2")),
    "buoyancy": Schema(("x_m", "draft_m", "aft_t", "moment_aft_tm"), ("trim_m",)),
    "lightship": Schema(("aft_m", "fore_m", "mass_t"), ("lcg_m", "name"), ("name",), ("lcg_m",)),
    "strength_limits": Schema(
        (
            *("frame", "x_m", "service"),
            *("shear_min_kn|shear_min_t", "shear_max_kn|shear_max_t", "sag_knm|sag_tm", "hog_knm|hog_tm"),
        ),
        ("torsion_knm", "torsion_tm"),
        text=("frame", "service"),
        may_be_blank=("torsion_knm", "torsion_tm"),
    ),
    "slots": Schema(
        ("bay", "row", "level", "length_ft", "bottom_tier", "top_tier", "lcg_m", "tcg_m", "base_m"),
        ("max_t", "max_height_m", "reefer_tiers"),
        ("level", "reefer_tiers"),
        ("max_t", "max_height_m"),
    ),
    "frames": Schema(("frame", "x_m"), ("name",), ("name",)),
}


def readable_tables(folder: Path) -> tuple[dict[str, Rows], dict[str, LoadmasterError]]:
    """The tables that have rows, and the error in each table that cannot be read."""
    tables, errors = {}, {}
    for name in SCHEMAS:
        try:
            if rows := read_table(folder, name):
                tables[name] = rows
        except LoadmasterError as error:
            errors[name] = error
    return tables, errors


def read_table(folder: Path, name: str) -> Rows | None:
    """One of a ship's tables; None if it is absent or has no rows."""
    return read_rows(folder / f"{name}.csv", SCHEMAS[name])
