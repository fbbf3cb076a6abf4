"""The words under a view: which of the like parts it stands for, and what its figures start from."""

from collections.abc import Sequence

import numpy as np

from weldbim.draft.annotation.footing import station_of
from weldbim.draft.annotation.looks import RUNS_ALONG, SAME_LOOK, Look
from weldbim.draft.annotation.setting_out import fitting_order
from weldbim.draft.projection.view import PARALLEL, View, looking_from
from weldbim.draft.symbols.notation import Notation
from weldbim.draft.views.scoring import ChosenView
from weldbim.geometry.vectors import X, Y, Z
from weldbim.model.jobs import Assembly
from weldbim.model.parts import Part
from weldbim.parts.weld_cuts import weld_cuts
from weldbim.units import figure

AT_THE_TIP = 3.0  # thicknesses: a root this near the end is at its tip, even where the end is cut on a slope

Parts = Sequence[Part]


def captions(assembly: Assembly, chosen: ChosenView, notation: Notation) -> list[str]:
    """Return a line for each mark that a local view is about, if there are parts of that mark outside the view.

    The elevation has a line only if the end that it measures from is cut off.
    """
    view = chosen.scene.view
    if view.title:
        return _datum_words(assembly, notation) if view.toward @ Y < -PARALLEL else []
    by_mark: dict[str, list[Parts]] = {}
    for parts in dict.fromkeys(chosen.stands_for):
        by_mark.setdefault(parts[0].mark, []).append(parts)
    lines = []
    for mark, sets in by_mark.items():
        every = [part for part in assembly.parts if part.mark == mark]
        if any(part not in chosen.scene.projected for part in every):
            which = _which_parts(assembly, sets, len(every), notation)
            lines.append(f"FOR {which}{_how_they_lie(sets, chosen)}")
            if _welds_differ(assembly, sets):
                lines.append(f"NOT EVERY {mark} HAS THE SAME WELDS")
    return lines + _turn_words(view)


def _welds_differ(assembly: Assembly, sets: list[Parts]) -> bool:
    """Tell whether parts that one view stands for are welded differently, so that its symbols are not for all."""
    welds: dict[str, set[tuple[str, float, bool]]] = {part.id: set() for parts in sets for part in parts}
    for joint in assembly.joints:
        for part_id in welds.keys() & joint.parts:
            welds[part_id] |= {(weld.type, round(weld.leg or weld.throat, 1), weld.site) for weld in joint.welds}
    return any(welds[part.id] != welds[parts[0].id] for parts in sets for part in parts)


def _datum_words(assembly: Assembly, notation: Notation) -> list[str]:
    """Warn that the main part's left end, which places are measured from, is cut back for a root gap."""
    main = assembly.parts[0]
    start = main.solid.bounds[0, 0]
    cuts = [cut for cut in weld_cuts(main.id, main.solid, assembly.joints).edges if cut.shorter]
    at_tip = [cut for cut in cuts if cut.path[:, 0].min() < start + AT_THE_TIP * cut.thickness]
    # The tape is hooked on whichever wall is left the longest.
    lost = min((cut.shorter * cut.into[:, 0].max() for cut in at_tip), default=0.0)
    fillets = (
        weld for joint in assembly.joints if main.id in joint.parts for weld in joint.welds if not weld.preparation
    )
    # A wall that is filleted at the very end keeps its length, and a tape can be hooked on that.
    if lost < SAME_LOOK or any(np.abs(weld.run.path[:, 0] - start).max() < SAME_LOOK for weld in fillets):
        return []
    return [f"FIGURES ARE FROM THE LEFT END OF {main.mark} BEFORE {notation.size(lost)} IS CUT OFF FOR THE ROOT GAP"]


def _which_parts(assembly: Assembly, sets: list[Parts], total: int, notation: Notation) -> str:
    """Name some sets of the parts of one mark: as all of them, or by their places along the member."""
    mark = sets[0][0].mark
    places = [_places(assembly, parts, notation) for parts in sets]
    if len(set(places)) > 1:
        every = [part for parts in sets for part in parts]
        return "; ".join(f"{_side(parts, every)} {mark} AT {at}" for parts, at in zip(sets, places, strict=True))
    if len({part for parts in sets for part in parts}) < total:
        return f"{mark} AT {places[0]} ONLY"
    return f"BOTH {mark}" if total == 2 else f"ALL {total} {mark}"


def _places(assembly: Assembly, parts: Parts, notation: Notation) -> str:
    """Return the parts' distances from the main part's left end, as the elevation gives them."""
    order = fitting_order(assembly)
    start, end = assembly.parts[0].solid.bounds[:, 0]
    words = []
    for part in sorted(parts, key=lambda part: part.solid.bounds[0, 0]):
        low, high = part.solid.bounds[:, 0]
        if low < start + SAME_LOOK or high > end - SAME_LOOK:
            words.append("THE LEFT END" if low < start + SAME_LOOK else "THE RIGHT END")
        else:
            words.append(notation.length(station_of(assembly, part, order[: order.index(part)])))
    return ", ".join(dict.fromkeys(words))


def _side(parts: Parts, every: Parts) -> str:
    """Say where some parts are among others across the member, as the elevation sees them."""
    own, middle = (np.mean([part.solid.centroid for part in some], axis=0) for some in (parts, every))
    _, away, up = own - middle
    if abs(away) >= abs(up):
        return "FAR" if away > 0 else "NEAR"
    return "UPPER" if up > 0 else "LOWER"


def _how_they_lie(sets: list[Parts], chosen: ChosenView) -> str:
    """Say how the parts outside a section lie to those in it, lest one be fitted turned round or at the same height."""
    scene = chosen.scene
    pairs = [
        (next(shown for shown in parts if shown in chosen.parts), part)
        for parts in sets
        for part in parts
        if part not in scene.projected
    ]
    if not pairs or abs(scene.view.toward @ X) < RUNS_ALONG:
        return ""
    sides = looking_from(-Y), looking_from(Z)
    differences = []
    if any(abs(shown.solid.bounds[0, 2] - part.solid.bounds[0, 2]) > SAME_LOOK for shown, part in pairs):
        differences.append("OTHER HEIGHTS")
    if not all(Look.of(shown, axes).matches(Look.of(part, axes)) for shown, part in pairs for axes in sides):
        differences.append("FACING")
    return f", {' AND '.join(differences)} AS IN THE ELEVATION" if differences else ", IN LINE"


def _turn_words(view: View) -> list[str]:
    """Say how far a view along the member is turned to level a part, since that is the part's angle on the member."""
    upright = looking_from(view.toward)
    if abs(view.toward @ X) < PARALLEL or view.axes[0] @ upright[0] > PARALLEL:
        return []
    degrees = round(float(np.degrees(np.arctan2(view.axes[0] @ upright[1], view.axes[0] @ upright[0]))), 1)
    return [f"DRAWN TURNED {figure(abs(degrees))}° {'CLOCKWISE' if degrees > 0 else 'ANTICLOCKWISE'}"]
