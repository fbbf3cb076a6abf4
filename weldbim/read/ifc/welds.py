"""The welds in a model: which parts each joins, and what it says of them."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from weldbim.counts import counted
from weldbim.geometry.vectors import Floats
from weldbim.model.modelled_welds import ModelledWeld
from weldbim.model.parts import Part
from weldbim.model.reasons import Note, Reason, ReviewItem
from weldbim.read.ifc.attributes import optional
from weldbim.read.ifc.meshes import Mesh
from weldbim.read.ifc.properties import Catalogue, Labels
from weldbim.read.ifc.weld_places import PartFinder, body_edges, is_short, points_of
from weldbim.read.ifc.weld_properties import is_site_weld, read_sides

NOT_STEEL = Note("The model's weld joins steel to {}, which cannot be welded: it is not drawn.", Reason.NOT_STEEL)
ON_HARDWARE = Note(
    "The model's weld is on a nut, a washer or an anchor: it is not drawn or checked.", Reason.ON_HARDWARE
)
UNREAD = Note(
    "The model has a weld with no type or size here, beside others that have one: only those are drawn.", Reason.UNREAD
)

_NO_WELD = re.compile(r"bolt|screw|rivet|anchor|nail|glue|adhesive|schraube|anker|bout|boulon", re.IGNORECASE)


@dataclass
class ModelledWelds:
    """The welds of a model that can be used, and what there is to say of the rest."""

    welds: list[ModelledWeld] = field(default_factory=list)
    review: list[ReviewItem] = field(default_factory=list)
    notices: tuple[str, ...] = ()


def weld_elements(file: Any) -> list[Any]:
    """Return the fasteners that are welds."""
    fasteners = (one for one in file.by_type("IfcFastener") if not one.is_a("IfcMechanicalFastener"))
    return [one for one in fasteners if optional(one, "PredefinedType") not in ("GLUE", "MORTAR")]


def joined_by(file: Any) -> dict[int, tuple[Any, Any]]:
    """Return, by each realizing element's entity number, the two elements that it connects."""
    return {
        element.id(): (relation.RelatingElement, relation.RelatedElement)
        for relation in file.by_type("IfcRelConnectsWithRealizingElements")
        for element in relation.RealizingElements or ()
        if relation.RelatingElement and relation.RelatedElement
    }


def read_modelled_welds(
    file: Any, catalogue: Catalogue, meshes: Mapping[int, Mesh | str], parts: Mapping[int, Part], scale: float
) -> ModelledWelds:
    """Read the welds that were meshed. `parts` is by entity number, and `scale` is mm in the model's unit."""
    found, unsized, unplaced = ModelledWelds(), [], 0
    named, finder = _named_pairs(file), PartFinder(parts)
    for element in (one for one in weld_elements(file) if one.id() in meshes):
        properties, mesh = catalogue.properties(element), meshes[element.id()]
        weld = ModelledWeld(
            id=element.GlobalId,
            parts=(),
            sides=read_sides(properties),
            site=is_site_weld(properties),
            edges=None,
            source=str(properties.get("governedby") or "") or None,
        )
        pairs = named.get(element.id(), []) if weld.sides or _may_be_weld(element) else None
        if pairs == [] and not (weld.sides and _shows_length(body_edges(mesh, []))):
            pairs = finder.pairs_at(points_of(element, mesh, scale))
        if not (pairs or weld.sides):
            unplaced += 1
            continue
        for pair in pairs or [()]:
            joined = [parts[number] for number in pair if number in parts]
            others = [catalogue.labels(file.by_id(number)) for number in pair if number not in parts]
            placed = replace(weld, parts=tuple(part.id for part in joined))
            if note := _why_not_drawn(joined, others):
                found.review.append(ReviewItem(placed.parts, note.about(weld.id)))
            elif weld.sides:
                found.welds.append(replace(placed, edges=body_edges(mesh, joined)))
            else:
                unsized.append(placed)
    found.welds = _without_short_tokens(found.welds)
    used = _add_unsized(found, unsized)
    found.notices = tuple(_notices(used, unplaced))
    return found


def _named_pairs(file: Any) -> dict[int, list[tuple[int, ...]]]:
    """Return, by each weld's entity number, those of every pair of elements that it is said to connect."""
    pairs: dict[int, list[tuple[int, ...]]] = {}
    for relation in file.by_type("IfcRelConnectsWithRealizingElements"):
        first, second = relation.RelatingElement, relation.RelatedElement
        if first and second and first != second:
            for element in relation.RealizingElements or ():
                pairs.setdefault(element.id(), []).append((first.id(), second.id()))
    return pairs


def _may_be_weld(fastener: Any) -> bool:
    """Tell a weld with no size from a bolt or an adhesive that was exported as a plain fastener."""
    words = " ".join(filter(None, (fastener.Name, fastener.ObjectType)))
    return "weld" in words.lower() or not _NO_WELD.search(words)


def _why_not_drawn(joined: list[Part], others: list[Labels]) -> Note | None:
    """Return the reason that a weld between these parts, and `others` that are not steel, cannot be used."""
    if others:
        return NOT_STEEL.format(_describe_material(others[0]))
    return ON_HARDWARE if any(part.hardware for part in joined) else None


def _describe_material(labels: Labels) -> str:
    return labels.materials[0] if labels.materials else labels.name or "a part that is not steel"


def _shows_length(edges: Floats | None) -> bool:
    return edges is not None and not is_short(edges)


def _without_short_tokens(welds: list[ModelledWeld]) -> list[ModelledWeld]:
    """Take the bodies of a joint's welds as tokens if all of them are short."""
    shown = {frozenset(weld.parts) for weld in welds if _shows_length(weld.edges)}
    return [weld if frozenset(weld.parts) in shown else replace(weld, edges=None) for weld in welds]


def _add_unsized(found: ModelledWelds, unsized: list[ModelledWeld]) -> int:
    """Add one weld for each pair of parts whose welds all lack a size, and return how many welds those stand for."""
    sized = {frozenset(weld.parts): weld for weld in found.welds}
    by_pair: dict[frozenset[str], list[ModelledWeld]] = {}
    for weld in unsized:
        by_pair.setdefault(frozenset(weld.parts), []).append(weld)
    used: set[str] = set()
    for pair, welds in by_pair.items():
        if pair not in sized:
            found.welds.append(replace(welds[0], site=any(weld.site for weld in welds)))
            used |= {weld.id for weld in welds}
        elif sized[pair].source is None:  # otherwise weldbim wrote it, to stand for these
            found.review.append(ReviewItem(welds[0].parts, UNREAD.about(welds[0].id)))
    return len(used)


def _notices(used: int, unplaced: int) -> Iterator[str]:
    """Yield the one notice on welds with no size. `unplaced` of them are on no two parts that could be told."""
    if not used + unplaced:
        return
    count = counted(used + unplaced, "weld in the model has", "welds in the model have")
    sentences = [f"{count} no size."]
    if used:
        sentences.append("The parts that such a weld joins are welded wherever they meet, at sizes that weldbim chose.")
    if unplaced:
        which = counted(unplaced, "is", "are")
        sentences.append(f"{which} not used, since the model does not show two parts that are welded there.")
    yield " ".join(sentences)
