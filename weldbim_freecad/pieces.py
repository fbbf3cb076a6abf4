"""Finding the solids of a document: where each lies, what it is called, and which assembly it is in."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass, field, replace
from typing import Any, Sequence

import FreeCAD
import Part

from weldbim_freecad.labels import NOT_STEELWORK, ifc_type, material_of, module_of, stated
from weldbim_freecad.welds import is_ours

# The properties by which a feature takes other shapes into its own.
INPUTS = ("Base", "Tool", "Shapes", "Links", "BaseFeature", "Additions", "Subtractions", "Sections", "Profile")
JOINING_FEATURES = ("BOPTools.", "CompoundTools.")  # modules whose features take theirs by `Objects`


@dataclass(frozen=True)
class Piece:
    """One solid, in the document's coordinates."""

    key: str  # the same in every run, and unlike that of any other solid
    route: tuple[str, ...]  # the names from the top of the tree down to its object
    mark: str
    material: str
    ifc_type: str
    containers: tuple[tuple[str, str], ...]  # the key and the mark of each that it is in, outermost first
    solid: Any
    placement: Any  # its own axes, whose origin marks the start of a member

    @property
    def assembly(self) -> tuple[str, str] | None:
        """The key and the mark of the nearest container."""
        return self.containers[-1] if self.containers else None


@dataclass(frozen=True)
class _Place:
    """Where the walk through the tree has come to."""

    route: tuple[str, ...] = ()
    links: tuple[str, ...] = ()  # the links and array elements on the route, which tell copies apart
    containers: tuple[tuple[str, str], ...] = ()
    material: str = ""  # that of the nearest container to have one


@dataclass
class Survey:
    """The solids of a document, and the labels of what was left out."""

    pieces: list[Piece] = field(default_factory=list)
    hidden: list[str] = field(default_factory=list)
    not_solid: list[str] = field(default_factory=list)
    stale: list[str] = field(default_factory=list)

    @property
    def notices(self) -> list[str]:
        """What the user should know of how the document was read."""
        lists = {
            "Hidden, and so left out": self.hidden,
            "Left out, with faces but no solid": self.not_solid,
            "Taken as last computed; recompute the document": self.stale,
        }
        return [f"{words}: {_in_short(labels)}." for words, labels in lists.items() if labels]


def _in_short(labels: list[str], most: int = 8) -> str:
    labels = list(dict.fromkeys(labels))
    return ", ".join(labels[:most]) + (f" and {len(labels) - most} more" if len(labels) > most else "")


def survey(document: Any, scope: Sequence[Sequence[str]] = ()) -> Survey:
    """Return a document's visible solids. Each route in `scope` names an object to take, with all that is in it."""
    found = Survey()
    grouped = {child.Name for one in document.Objects for child in _members(one)}
    for top in document.Objects:
        if top.Name not in grouped and not _is_used_up(top):
            _visit(top, top, _Place((top.Name,)), found, visible=top.Visibility)
    sizes = Counter(container for piece in found.pieces for container in piece.containers)
    # A container round a single solid is only a wrapper: the assembly is the one outside it.
    pieces = [replace(one, containers=tuple(c for c in one.containers if sizes[c] > 1)) for one in found.pieces]
    found.pieces = [piece for piece in pieces if not scope or any(lies_within(piece.route, route) for route in scope)]
    return found


def lies_within(way: Sequence[str], route: Sequence[str]) -> bool:
    """Tell whether a route's names come in order on the way down to a piece. A selection may skip a plain group."""
    steps = iter(way)
    return all(name in steps for name in route)


def _visit(top: Any, one: Any, place: _Place, found: Survey, *, visible: bool) -> None:
    source = one.getLinkedObject(True)
    if is_ours(source) or hasattr(source, "StepId") or ifc_type(source) in NOT_STEELWORK:
        return
    if not visible:
        if _holds_solids(source) and not any(_is_link(user) for user in one.InList):
            found.hidden.append(one.Label)
        return
    place = replace(place, material=material_of(one) or material_of(source) or place.material)
    if _is_array(one) or _is_array(source):
        _visit_elements(top, one, place, found)
    elif _members(source) and not _is_body(source):
        _visit_members(top, one, place, found)
    elif source.isDerivedFrom("Part::Feature") and not _is_folder(source):
        shape = Part.getShape(top, "".join(f"{name}." for name in place.route[1:]))
        _take(one, shape, place, found)


def _visit_members(top: Any, one: Any, place: _Place, found: Survey) -> None:
    source = one.getLinkedObject(True)
    if _is_assembly(source):
        mark = stated(one, "Mark") or stated(source, "Mark") or _label(one)
        place = replace(place, containers=(*place.containers, (_key(one, place), mark)))
    if one is not source:
        place = replace(place, links=(*place.links, one.Name))
    members = _members(source)
    nested = {child.Name for member in members for child in _members(member)}
    for member in members:
        if member.Name not in nested and not _is_used_up(member):
            shown = one.isElementVisible(member.Name)  # negative where the container leaves it to its member
            inner = replace(place, route=(*place.route, member.Name))
            _visit(top, member, inner, found, visible=member.Visibility if shown < 0 else bool(shown))


def _visit_elements(top: Any, array: Any, place: _Place, found: Survey) -> None:
    source = array if _is_array(array) else array.getLinkedObject(True)
    for index in range(len(source.PlacementList) or len(source.ElementList)):
        element = array.getSubObject(f"{index}.", retType=1)
        if element is not None:
            inner = replace(place, route=(*place.route, str(index)), links=(*place.links, f"{array.Name}.{index}"))
            _visit(top, element.getLinkedObject(True), inner, found, visible=source.isElementVisible(str(index)) != 0)


def _take(one: Any, shape: Any, place: _Place, found: Survey) -> None:
    """Add the solids of one object's shape."""
    source, solids = one.getLinkedObject(True), shape.Solids
    if shape.Shells and not solids:
        found.not_solid.append(one.Label)
    if solids and {"Touched", "Invalid"} & set(source.State):
        found.stale.append(one.Label)
    owners = _owners(source, len(solids))
    for index, (solid, owner) in enumerate(zip(solids, owners)):
        mark = stated(one, "Mark") or stated(source, "Mark") or _label(one)
        if len(solids) > 1:
            mark = f"{mark}.{index + 1}" if owner is source else stated(owner, "Mark") or owner.Label
        piece = Piece(
            key=f"{_key(one, place)}:{index}",
            route=place.route,
            mark=mark,
            material=(material_of(owner) if owner is not source else "") or place.material,
            ifc_type=ifc_type(owner),
            containers=place.containers,
            solid=solid,
            placement=shape.Placement if len(solids) == 1 else solid.Placement,
        )
        found.pieces.append(piece)


def _owners(source: Any, count: int) -> list[Any]:
    """Return, for each solid of a compound or an array, the object that it is a copy of; or else the whole."""
    if source.isDerivedFrom("Part::Compound"):
        inputs = source.Links
    elif module_of(source).startswith("draftobjects.") and "array" in module_of(source) and source.Base:
        inputs = [source.Base] * count
    else:
        inputs = []
    if len(inputs) == count > 1 and all(len(Part.getShape(one).Solids) == 1 for one in set(inputs)):
        return inputs
    return [source] * count


def _key(one: Any, place: _Place) -> str:
    return "/".join((*place.links, one.Name))


def _label(one: Any) -> str:
    """Return an object's label. A link that is still called Link001 goes by the label of what it shows."""
    unnamed = _is_link(one) and one.Label.rstrip("0123456789") == "Link"
    return one.getLinkedObject(True).Label if unnamed else one.Label


def _is_used_up(one: Any) -> bool:
    """Tell whether another feature has taken the object into its own shape, as a cut takes its base and its tool."""
    for user in one.InList:
        if not user.isDerivedFrom("Part::Feature"):
            continue
        names = (*INPUTS, "Objects") if module_of(user).startswith(JOINING_FEATURES) else INPUTS
        if any(one in _linked(user, name) and not _is_shown_tool(one, user, name) for name in names):
            return True
    return False


def _is_shown_tool(one: Any, user: Any, name: str) -> bool:
    """Tell whether a cutter was shown again, as a column is that has coped a beam. Only a window hides inputs."""
    if name == "Tool" and user.isDerivedFrom("Part::Cut"):
        return one.Visibility and not user.Base.Visibility
    return name == "Subtractions" and one.Visibility and bool(FreeCAD.GuiUp)


def _linked(user: Any, name: str) -> list[Any]:
    value = getattr(user, name, None)
    return list(value) if isinstance(value, (list, tuple)) else [value]


def _members(one: Any) -> list[Any]:
    if one.isDerivedFrom("App::LinkGroup") or _is_array(one):
        return list(getattr(one, "ElementList", ()))
    return list(one.Group) if one.hasExtension("App::GroupExtension") else []


def _holds_solids(one: Any) -> bool:
    if one.isDerivedFrom("Part::Feature"):
        return not one.Shape.isNull() and bool(one.Shape.Solids)
    return any(_holds_solids(member.getLinkedObject(True)) for member in _members(one))


def _is_link(one: Any) -> bool:
    return one.isDerivedFrom("App::Link") or one.isDerivedFrom("App::LinkElement")


def _is_array(one: Any) -> bool:
    """Tell whether an object is an array of links, FreeCAD's own or Draft's."""
    if one.isDerivedFrom("App::Link"):
        return one.ElementCount > 0
    return one.hasExtension("App::LinkBaseExtension") and getattr(one, "Count", 0) > 0 and not getattr(one, "Fuse", 0)


def _is_body(one: Any) -> bool:
    return one.isDerivedFrom("Part::BodyBase")


def _is_folder(one: Any) -> bool:
    return one.hasExtension("App::GroupExtension") and not _is_body(one)


def _is_assembly(one: Any) -> bool:
    return one.isDerivedFrom("App::Part") or one.isDerivedFrom("App::LinkGroup") or ifc_type(one) == "Element Assembly"
