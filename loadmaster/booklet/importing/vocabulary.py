"""The names that booklets use for each quantity. Patterns are matched against `normalised` text."""

import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

_SIGNS = str.maketrans(
    {"δ": " displ ", "∆": " displ ", "∇": " volume ", "º": "°", "˚": "°", "−": "-", "^": "", "∙": " "}
)
_MOMENT = r"\bmom(ent)?s?\b|\bmmt\b|矩|момент"
DIFFERENCE_WORDS = r"\b(diff\w*|corr\w*|change|increment)\b|%|差|修正"
_FORE = r"\b(fore|fwd|forward|to|end|stop|(fore?|fwd)e(nd|xt)|fin)\b|首端|前端|终"
_AFT = r"\b(aft|after|from|start|begin|afte(nd|xt)|inicio)\b|尾端|后端|起"
_FRAME = r"\bfr(ames?|m|s|min|max)?\b|肋|шп|\bspant|\bcuaderna|\bcouple"
_DECK = r"\b(deck|sheer)|甲板|палуб"
_WEIGHT_MOMENT = r"\b(t|mt|tonnes?|kn) ?m\b|\bft ?lt\b"
_BUOYANCY, _SLICE = r"buoyan|\bdispl|浮力", r"slice|compartment|conditional|between|segment"
_SHEAR = r"\bshear|\bs?w?sf\b|\bq\b|剪力|перерез"
_BENDING = r"\bbending|\bs?w?bm\b|弯矩|изгиб"


class Quantity(NamedTuple):
    """How to recognise a column: its heading matches the pattern `names`, and does not match `unless`."""

    kind: str
    """A key of `units.UNITS`, or a length or angle with a direction (x, y, trim, heel), or text."""
    names: str
    unless: str = DIFFERENCE_WORDS


QUANTITIES = {
    "trim_m": Quantity(
        "trim", r"\b(trim+|v?tr)\b|纵倾|吃水差|дифферент|\basiento|\bassiette", _MOMENT + r"|corr|修正|/"
    ),
    "draft_m": Quantity(
        "length",
        r"draft|draught|\bdr?ft\b|^(t|d|tm|tk|t ?mld|t ?mid|t ?mean|t ?ext|d ?m(ld)?)( at \w+)?( (m|ft|cm|mm|м))?$"
        r"|吃水|喫水|осадк|tiefgang"
        r"|calado|tirant|diepgang|immersione|βύθισμα|dypg[aå]|zanurzenie|흘수",
    ),
    "displacement_t": Quantity(
        "mass",
        r"\bdisp\w*|\bdspl|^dis\b|^d ?(sw|fw|t|mt)\b|^(w|weight|mass)( |$)|^[mdδ] (t|т)$|排水量|排水重量"
        r"|водоизм|verdr[aä]|d[eé]plac|despla|desloc"
        r"|dislocamento|εκτόπισμα|배수량",
        DIFFERENCE_WORDS + r"|\bdwt\b|dead|/ ?(cm|in)|^vol|\b[mм]3\b|\bgmt?\b",
    ),
    "volume_m3": Quantity(
        "volume",
        r"\b(tank|net)?vol(ume?[ns]?|m|mld|t|net)?\b|\bv ?net\b|^v( |$)|\bcap(acity)?\b(?!.*\b(t|mt"
        r"|tons?|tonnes?)\b)|\b(m3|ft3|cbm|cu ?(m|ft))\b"
        r"|容积|体积|容量|舱容|объ[её]м|inhalt",
        DIFFERENCE_WORDS + "|" + _MOMENT + r"|/ ?(m3|ft3|t|mt)\b|dens",
    ),
    "lcb_m": Quantity(
        "x",
        r"\blcb|^(x ?[bc]|mid b)\b|long\w* (centre|center) of buoy|浮心(纵|距(中|舯|船|尾|艉))|浮心x",
        DIFFERENCE_WORDS + r"|\bmoment",
    ),
    "lcf_m": Quantity(
        "x",
        r"\blc[fa]\b|^(x ?|mid )f\b|(centre|center) of floa?t|漂心",
        DIFFERENCE_WORDS + r"|draft|draught|\bk?vcf|\bat lcf",
    ),
    "kb_m": Quantity("length", r"\b(kb|vcb)\b|^z ?[bc]\b|vert\w* (centre|center) of buoy|浮心(垂|距基|高)"),
    "km_m": Quantity(
        "length",
        r"\b(t ?km|km ?t?|kmo|km0|zm[o0]?)\b|metacent\w*|横稳心(?!半)|稳心(距基|高)",
        DIFFERENCE_WORDS + r"|\blong\w*|\bl\b|纵|radius|\bgm|metacentric height",
    ),
    "bm_m": Quantity("length", r"\b(t ?bm|bm ?t?|rmt)\b|横稳心半径", r"\blong\w*|\bl\b"),
    "kml_m": Quantity("length", r"\b(l ?km|km ?l)\b|\blong\w* metacent\w*|纵稳心(?!半)", r"radius|\bgm|height"),
    "bml_m": Quantity("length", r"\b(l ?bm|bm ?l|rml)\b|\blong\w* metacentric radius|纵稳心半径"),
    "mct_tm_cm": Quantity(
        "mct",
        r"\b(mctc?|mtc|mcc|mct ?1 ?(cm|m|in)?|mt ?1|mti|mtm|mctm|tmc)\b|mom\w* (to )?(change "
        r"|alter )?trim|trim\w* mom|纵倾力矩|einheitstrimm"
        r"|\bmoment ?/ ?(cm|deg|in)|\b((t|ton|tonne) ?m|т ?м) ?/ ?(cm|см)",
        r"\bdiff|\bcorr|\bd ?(mct|mtc|m/dz)",
    ),
    "tpc_t_cm": Quantity(
        "tpc",
        r"\b(tp ?cm?|tpi|tpcm?i)\b|\b(tonnes?|tons?) (per|/) ?(cm|cent|in)|immersion|每厘米吃水|厘米吨"
        r"|\b(weight|t|т) ?/ ?(cm|in|см)",
    ),
    "lwl_m": Quantity("length", r"\b(lwl|wl ?l(ength)?|length (on|at|of) (the )?w\w*|water ?line length)\b|水线长"),
    "cb": Quantity("plain", r"^(c ?b|block coef\w*)$|方形系数"),
    "cw": Quantity("plain", r"^(c ?wp?|waterplane coef\w*)$|水线面系数"),
    "cm": Quantity("plain", r"^(cm|midship coef\w*)$|中横剖面系数"),
    "cp": Quantity("plain", r"^(c ?p|prismatic coef\w*)$|棱形系数"),
    "wetted_surface_m2": Quantity("area", r"\bwsa\b|\bwett?ed|湿表?面"),
    "kn_m": Quantity("length", r"\bkn(sin|(?![a-z]))|\b(gz|ls|lk|ks|ky|ms|levers?)\b|cross ?curve ord|形状|力臂|плеч"),
    "angle_deg": Quantity(
        "angle", r"\bangle|\bheel|\b(phi|theta|dfa|deg(rees?)?)\b|[φϕθ°]|flood|immers|deck ?edge|角|угол|крен|winkel"
    ),
    "opening": Quantity("text", r"\bopenings?\b|\bpoint\b|\bname\b|开口|进水点", r"angle|deg|°|角"),
    "area_m2": Quantity(
        "area",
        r"\bareas?\b|^a[sw]?( |$)|\b(m2|ft2)\b|面积|площад|fl[aä]che",
        _MOMENT + r"|cent|height|lever|\barm\b|中心|形心",
    ),
    "underwater_centre_z_m": Quantity(
        "length", r"^(?=.*(under ?water|\bsub(merged)?\b|below w))(?=.*(cent|\bz\b|height|vcg))|水下.*(心|高)"
    ),
    "centre_z_m": Quantity("length", r"\bcent(re|er|roid)|\b(vcg|z[cw]?|height|lever|arm)\b|中心|形心|高|力臂|плеч"),
    "hull_only": Quantity("plain", r"^hull only$"),
    "max_kg_m": Quantity("length", r"\b(kg|vcg|zg)(max|f|o)?\b|\bmax(kg|vcg)\b|重心"),
    "min_gm_m": Quantity(
        "length", r"\b(gm|gom|g0m|gmt)(min|req\w*|f|o|0)?\b|\bmingm\b|metacentric height|初稳性?高|метацентр"
    ),
    "tank": Quantity(
        "text",
        r"\btanks?\b|\bcomp(artment)?\b|\bspace\b|^(id|code|tk)\b|舱名|舱号|舱室|танк|цистерн",
        r"\bm3?\b|\bt\b|%",
    ),
    "hold": Quantity(
        "text", r"\bholds?\b|\bbodega|\bcomp(artment)?\b|\bspace\b|^(id|code)\b|舱名|舱号|货舱|трюм", r"\bm3?\b|\bt\b|%"
    ),
    "id": Quantity("text", r"\b(id|ident\w*|code|abbr\w*|tag)\b|编号|代号"),
    "name": Quantity(
        "text",
        r"\b(name|nombre|item|des|desc\w*|designation|cargo|commodity|parcel|container|unit|lot|tanks?|holds?|compartment)\b|\bbodega|名|项目"
        r"|наимен|bezeichnung",
        r"\b(m|t|mt|kg|m3|weight|mass|type)\b|%",
    ),
    "contents": Quantity("text", r"\b(contents?|purpose|type|kind|use|liquid|group|category|servic(e|io))\b|用途|类型"),
    "sounding_m": Quantity(
        "length",
        r"\bsound\w*|\bsn?dg?\b|\bsnding|\b(level|gauge|innage|dip|depth|height)\b|filling m$|^[hs]( (m|cm"
        r"|mm|ft))?$|测深|液位|液深|深度|уровень|замер|peil|sond",
    ),
    "ullage_m": Quantity("length", r"\bull(age)?\b|\bulg\b|空距|空高|空档|пустот"),
    "depth_m": Quantity("length", r"\b(depth|height|level|sound\w*)\b|^h( |$)|深|高度|уровень"),
    "percent": Quantity("percent", r"%|\bper ?cent|\bfill(ing)?\b|\bfull\b|装载率|百分", r"\b(m3?|t|cm)\b"),
    "mass_t": Quantity(
        "mass",
        r"\b(mass|weight|wt|wgt|vgm|gross|tonnage|tonnes?|tons?|mt|kgs)\b|\b(cap\w*"
        r"|quantity|qty)\b.*\bt\b|^[wt]$|^w |重量|质量|масса"
        r"|\bвес|gewicht|masse|peso|poids",
        DIFFERENCE_WORDS + "|" + _MOMENT + r"|/|\b(t|mt|tonnes?|tons?) ?m\b|\bfsm|\bft\b|cent(re|er)",
    ),
    "mass_each_t": Quantity(
        "mass",
        r"\b(weight|wt|mass|kgs?|t)\b.*(\beach|(\bper |/ ?)(piece|unit|pce?|item))"
        r"|\b(unit|piece|each) (weight|wt|mass)|单重",
    ),
    "count": Quantity("plain", r"\b(qty|quantity|pcs|pieces|units|pkgs|packages|count|(no|number) of)\b|数量|件数"),
    "top_m": Quantity("length", r"^(height of )?top( of \w+)?( above \w+( ?line)?)?( (c?m|mm|ft))?$"),
    "breadth_m": Quantity("length", r"\b(breadth|width)\b|宽"),
    "density_t_m3": Quantity(
        "density", r"\bdens\w*|\b(sg|rd|rho|spec\w* grav\w*)\b|ρ|密度|比重|плотн|dichte", r"\bfsm|" + _MOMENT
    ),
    "stowage_factor_m3_t": Quantity("stowage", r"\bstow\w* fac\w*|^s ?f\b|积载因"),
    "lcg_m": Quantity(
        "x",
        r"\b(lcg|cgx|lcv|xcg|mid g)\b|^x ?g?( |$)|\blong\w*|重心纵|纵向|距(中|舯|尾|艉)|\bg x\b",
        _MOMENT + r"|\b(t|tonnes?) ?m\b|\bm4|inert|\bfs",
    ),
    "tcg_m": Quantity(
        "y",
        r"\b(tcg|cgy|tcv|ycg|cl g)\b|^y ?g?( |$)|\btrans\w*|重心横|横向|\bg y\b|\boff (cl|cent\w*)",
        _MOMENT + r"|\b(t|tonnes?) ?m\b|\bm4|inert|\bfs",
    ),
    "vcg_m": Quantity(
        "length",
        r"\b(vcg|cgz|vcv|zcg)\b|^(kg|z ?g?)( |$)|\bvert\w*|重心(垂|高|距基)|垂向|\bg z\b",
        _MOMENT + r"|\b(t|tonnes?) ?m\b",
    ),
    "height_m": Quantity("length", r"\bheight\b.*\b(keel|base\w*|bl)\b|\b(cg|cog|cent\w*) height"),
    "inertia_m4": Quantity(
        "inertia",
        r"\binert\w*|\b(m4|ft4)\b|^(i|i ?[tx]|ixx|imom|i mom|moi|fsi)( |$)|惯性矩|惯量|инерц|tr[aä]gheit",
        r"\blong\w*|^i ?[ly]\b|\bfsml\b",
    ),
    "fsm_tm": Quantity(
        "moment", r"\b(fsmt?|fsmom|fs mom\w*|frsm|free ?surf\w*)\b|自由液面", r"\blong\w*|\b(m4|ft4)\b|inert|惯"
    ),
    "grain_moment_m4": Quantity(
        "inertia", r"\b(vhm|vum|vsm|heeling|shift\w*|upsetting|grain mom\w*)\b|\b(m4|ft4)\b|倾侧体积矩"
    ),
    "x_m": Quantity("x", r"^x\b|\b(pos\w*|dist\w*|location|abscissa|long\w*)\b|\bfrom (ap|fp|mid\w*)|位置|坐标|距"),
    "frame": Quantity("plain", _FRAME + r"|^(#|no)$", r"spac|\bm\b"),
    "mass_t_m": Quantity("load", r"\b(t|tonnes?|kn) ?(/|per) ?m(et\w+)?$|^wd\b|weight distribution"),
    "spacing_m": Quantity("length", r"\bspac(ing|e)\b|肋距|шпация|abstand"),
    "from_frame": Quantity("plain", rf"^((?:{_FRAME}) )?(?:{_AFT})( (?:{_FRAME}))?( no)?$"),
    "to_frame": Quantity("plain", rf"^((?:{_FRAME}) )?(?:{_FORE})( (?:{_FRAME}))?( no)?$"),
    "station": Quantity("plain", r"\b(st|stn|sta|stations?|ord(inate)?|section)\b|站号?", r"\bm2?\b|area"),
    "frames": Quantity("text", rf"^(?:{_FRAME})\w*( no| nos| range)?$"),
    "aft_frame": Quantity("plain", rf"^(?=.*(?:{_FRAME}))(?=.*(?:{_AFT}|min\b))", r"\bm\b"),
    "fore_frame": Quantity("plain", rf"^(?=.*(?:{_FRAME}))(?=.*(?:{_FORE}|max\b))", r"\bm\b"),
    "aft_m": Quantity("x", rf"^(x ?)?(?:{_AFT})|\bx ?(1|a|aft|min)\b|\b(aft|after) (end|limit|bhd|bulkhead)"),
    "fore_m": Quantity("x", rf"^(x ?)?(?:{_FORE})|\bx ?(2|f|fwd|max)\b|\b(fore|fwd|forward) (end|limit|bhd|bulkhead)"),
    "service": Quantity("text", r"^(service|condition|case|mode)$|工况"),
    "hog": Quantity("moment", rf"\bhog|中拱|перегиб|^(?=.*(?:{_BENDING}))(?=.*(\+|\bpos|\bmax))(?!.*(\bsag|\bneg| -))"),
    "sag": Quantity("moment", rf"\bsag|中垂|прогиб|^(?=.*(?:{_BENDING}))(?=.*( -|\bneg|\bmin))"),
    "shear_min": Quantity("force", rf"^(?=.*(?:{_SHEAR}))(?=.*( -|\bneg|\bmin|负))"),
    "shear_max": Quantity("force", _SHEAR),
    "bending": Quantity("moment", _BENDING),
    "torsion": Quantity("moment", r"torsion|torque|\bsw?tm\b|扭矩|кручен"),
    "z_m": Quantity("length", r"^z\b|\b(wl|water ?lines?)\b|水线|\bвл\b"),
    "half_breadth_m": Quantity("length", r"^y\b|\bhalf ?(breadth|beam|width)|\boffsets?\b|半宽|полуширот"),
    "deck_z_m": Quantity("length", rf"^(?=.*(?:{_DECK}))(?=.*(height|\bz\b|高))"),
    "deck_y_m": Quantity("length", _DECK),
    "moment_m4": Quantity("inertia", rf"{_MOMENT}|\bshift|\b(m4|ft4)\b", rf"{_WEIGHT_MOMENT}|inert|\bfs|^i\b"),
    "moment_tm": Quantity("moment", rf"{_MOMENT}|\bshift|{_WEIGHT_MOMENT}", r"\b(m4|ft4)\b|inert|\bfsm"),
    "moment_aft_m4": Quantity("inertia", r"\b(m4|ft4)\b"),
    "moment_aft_tm": Quantity("moment", rf"{_MOMENT}|^m ?b\b|{_WEIGHT_MOMENT}"),
    "slice_m3": Quantity("volume", rf"^(?=.*(?:{_SLICE}))(?=.*\b(vol\w*|m3|ft3)\b)", _MOMENT),
    "slice_t": Quantity("mass", rf"^(?=.*(?:{_SLICE}))(?=.*(?:{_BUOYANCY}|\bt$))", _MOMENT + r"|\b(m3|ft3)\b|posit"),
    "aft_m3": Quantity("volume", r"\b(vol(ume)?|m3|ft3)\b", rf"{_MOMENT}|{_SLICE}|\bm4"),
    "aft_t": Quantity("mass", rf"{_BUOYANCY}|^b( t)?$", rf"{_MOMENT}|{_SLICE}|{_WEIGHT_MOMENT}|\b(m[34]|ft3)\b|cent"),
    "basis": Quantity("text", r"^basis$"),
    "heel_deg": Quantity("heel", r"\b(heel\w*|hc|list|deg\w*)\b|°|横倾|крен", "(?!)"),
    "add_m3": Quantity("volume", r"\badd m3\b"),
    "add_m": Quantity("length", r"\badd m\b"),
    "add_ullage_m": Quantity("length", r"\badd ullage m\b"),
    "speed_kn": Quantity("speed", r"\b(speed|vs?|kn|kts?|knots?)\b|航速|скорост"),
    "power_kw": Quantity("power", r"\b(power|p[bds]|[km]w|[bs]hp)\b|功率|мощност"),
    "cell": Quantity("text", r"\b(cell|slot|stow(age)?|pos(ition)?|location|bbbrrtt)\b|bay.*row.*tier|箱位", r"\bm\b"),
    "bay": Quantity("plain", r"^bay( no)?$|^贝位?$"),
    "row": Quantity("plain", r"^(row|stack)( no)?$|^列$"),
    "tier": Quantity("plain", r"^tier( no)?$|^层$"),
    "bottom_tier": Quantity("plain", r"\b(bottom|lowest|first|from|min) tier|\btier (from|min)"),
    "top_tier": Quantity("plain", r"\b(top|highest|last|to|max) tier|\btier (to|max)"),
    "level": Quantity("text", r"^(level|deck ?/? ?hold|hold ?/? ?deck|deck|on deck)$"),
    "length_ft": Quantity("text", r"\b(length|size|accepts)\b"),
    "base_m": Quantity("length", r"\b(base|floor|bottom)\b", r"\btier\b|\bvcg\b"),
    "max_20_t": Quantity("mass", r"^(?=.*\b20)(?=.*\b(max\w*|limit|weight|wt|load)\b)", r"height|\blcg"),
    "max_40_t": Quantity("mass", r"^(?=.*\b40)(?=.*\b(max\w*|limit|weight|wt|load)\b)", r"height|\blcg"),
    "max_t": Quantity("mass", r"\b(max\w*|limit|weight|wt|load)\b", r"height|\bht\b|tier"),
    "max_height_m": Quantity("length", r"\b(height|ht)\b"),
    "reefer_tiers": Quantity("text", r"reefer|plug|socket"),
    "number": Quantity(
        "text", r"\b(cont(ainer)?|cntr|ctr|box|unit|equipment|number)\b|箱号", r"\b(type|size|un|weight)\b"
    ),
    "size_type": Quantity("text", r"\b(iso|size|sz|type|sztp)\b|箱型", r"\b(cargo|port)\b"),
    "full_or_empty": Quantity("text", r"\b(f ?/? ?e|e ?/? ?f|full|empty|status)\b|空重", r"\b(kg|t|weight)\b"),
    "load_port": Quantity("text", r"\bpol\b|\bload(ing)? port|port of load|^from$|装货?港"),
    "discharge_port": Quantity("text", r"\bpod\b|\bdisch\w*|^(to|port|dest\w*)$|卸货?港"),
    "operator": Quantity("text", r"\b(operator|opr|line|carrier)\b"),
    "temperature_c": Quantity("text", r"\btemp\w*|\bset ?point|温度"),
    "un_number": Quantity("text", r"\bun(no|dg)?\b"),
    "dangerous": Quantity("text", r"\b(imdg|imo|dg|class|dangerous|haz\w*)\b"),
    "over_port_m": Quantity("length", r"\b(over ?(width|hang)?|ow) (port|left)\b"),
    "over_starboard_m": Quantity("length", r"\b(over ?(width|hang)?|ow) (starboard|stbd|right)\b"),
    "over_height_m": Quantity("length", r"\bover ?height|\boh\b"),
}

WORDS = {
    **{name: name[:-2].upper() for name in ("lcb_m", "lcf_m", "kb_m", "km_m", "bm_m", "kml_m", "bml_m", "kn_m")},
    **{name: name[:-2].upper() for name in ("lcg_m", "tcg_m", "vcg_m")},
    "mct_tm_cm": "MCT",
    "tpc_t_cm": "TPC",
    "lwl_m": "Waterline length",
    "wetted_surface_m2": "Wetted surface",
    "max_kg_m": "Maximum KG",
    "min_gm_m": "Minimum GM",
    "fsm_tm": "Free-surface moment",
    "x_m": "Position",
    **dict.fromkeys(("moment_m4", "moment_tm"), "Shifting moment"),
    **dict.fromkeys(("moment_aft_m4", "moment_aft_tm"), "Moment of the buoyancy aft"),
    **dict.fromkeys(("aft_m3", "aft_t"), "Buoyancy aft"),
    **dict.fromkeys(("slice_m3", "slice_t"), "Buoyancy of the slice"),
    "mass_t_m": "Mass per metre",
    "mass_each_t": "Mass of each",
    "centre_z_m": "Height of the centre",
    "underwater_centre_z_m": "Height of the underwater centre",
    "aft_m": "Aft end",
    "fore_m": "Fore end",
    "hog": "Hogging limit",
    "sag": "Sagging limit",
    "z_m": "Waterline",
    "shear_min": "Negative shear limit",
    "shear_max": "Positive shear limit",
    "bending": "Bending limit",
    "torsion": "Torsion limit",
    "speed_kn": "Speed",
    "power_kw": "Power",
    "length_ft": "Length of box, ft",
    "base_m": "Height of the base",
    "max_t": "Stack limit",
    "max_20_t": "Stack limit for 20 ft",
    "max_40_t": "Stack limit for 40 ft",
    "max_height_m": "Height limit",
    "size_type": "ISO size and type",
    "temperature_c": "Reefer's temperature",
    "un_number": "UN number",
    "dangerous": "IMDG class",
    "add_m3": "Correction to the volume",
    "add_m": "Correction to the sounding",
    "density_t_m3": "Density",
    "add_ullage_m": "Correction to the ullage",
    "stowage_factor_m3_t": "Stowage factor",
    "deck_y_m": "Half-breadth of the deck",
    "deck_z_m": "Height of the deck",
}
"""What an officer calls a quantity, where its name without the unit will not do."""

SERVICES = {"harbour": r"\bharbou?r|\b(in )?port\b|港|порт|hafen", "sea": r"\bsea\b|\bsea ?going|\bocean|航行|海上|мор"}
TOTAL = re.compile(
    r"(?<!\w)(((grand|sub)[ -]?)?totals?|sum(me)?|σ|∑|合计|总计|小计|итого|всего|gesamt)(?!\w)", re.IGNORECASE
)


def in_words(name: str) -> str:
    """A quantity as an officer calls it, such as "Draft" or "KM"."""
    return WORDS.get(name) or re.sub(r"_(m[234]?|t|deg)$", "", name).replace("_", " ").capitalize()


@lru_cache(maxsize=20_000)
def normalised(text: str) -> str:
    """Lower case, with single spaces for punctuation: "L.C.B. [m]" is "lcb m". A sign or a decimal mark stays."""
    text = re.sub(r"(?<=[A-Za-z][a-z])(?=[A-Z][a-z])", " ", text[:300].replace("º", "°"))
    text = unicodedata.normalize("NFKC", text).lower().translate(_SIGNS)
    text = re.sub(
        r"\b(?:[a-z]\. ?)+[a-z]\b(?![\d/])", lambda found: re.sub(r"[. ]", "", found[0]), text.replace("_", " ")
    )
    text = re.sub(
        r"\( ?- ?\)|(?<![\w.] )(?<![\w.])- ?(?=[:=])|-ve\b|(?<=[a-z ])-$|(?<=[a-z ])-(?= *[(\[])", " -ve ", text
    )
    text = re.sub(r"(?<=\d),(?=\d)", ".", text)
    text = re.sub(r"""[^\w%°/+#'".-]|-(?!\.?\d|ve\b)|\.(?!\d)|(?<=[a-z])\.""", " ", text)
    text = re.sub(r"(?<=[a-z0-9])(?=[\u3400-\u9fff])|(?<=[\u3400-\u9fff])(?=[a-z0-9])", " ", text)
    return " ".join(text.split())


@lru_cache(maxsize=20_000)
def quantity_named(text: str, among: tuple[str, ...]) -> str | None:
    """The first quantity in `among` that a heading names, if any."""
    if (own := text.strip().lower()) in among:
        return own
    words = normalised(text)
    for name in among:
        _, names, unless = QUANTITIES[name]
        if re.search(names, words) and not re.search(unless, words):
            return name
    return None
