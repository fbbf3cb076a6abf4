"""Welds that are checked as they stand: the model's own, and those that an override names by their marks."""

from dataclasses import replace

import numpy as np

from weldbim.design.checking import checked
from weldbim.design.codes import Code
from weldbim.design.laying import fillet, grooves, leg_for_throat
from weldbim.model.beads import Given
from weldbim.model.choices import Choice
from weldbim.model.joints import Joint
from weldbim.model.request import Request
from weldbim.model.space import norm
from weldbim.model.welds import Weld


def over(asked: Request, usual: Request) -> Request:
    """A request, with the job's choices for what it leaves open."""
    return replace(asked, inches=usual.inches, electrode=usual.electrode, returns=asked.returns or usual.returns)


def given_welds(joint: Joint, given: Given, code: Code) -> list[Weld]:
    request, line = over(given.request, joint.request), joint.lines[given.line]
    own = replace(joint, request=request, site=given.site)
    runs = [run for run in line.sides[given.side] if run.kind == "corner"]
    if request.grooved or not runs:
        throat = request.throat if request.grooved else None
        return [replace(weld, given=True) for weld in grooves(own, given.line, code, given.source, throat)]
    welds = []
    for run in runs:
        leg = request.leg or leg_for_throat(own, request.throat or 0.0, run.angle, code)
        if (runs_asked := request.intermittent) and runs_asked.length and runs_asked.laid:
            length = max(runs_asked.length - 2 * code.end_loss(leg, code.throat(leg, run.angle)), 0.01)
            own = replace(own, request=replace(request, intermittent=replace(runs_asked, length=length)))
        welds.append(replace(fillet(own, given.line, given.side, run, leg, code), governed_by=given.source, given=True))
    return welds


def overridden(joint: Joint, weld: Weld, choice: Choice, code: Code) -> Joint:
    """A symbol speaks for a whole side of a line, so that is what changes. A groove takes the place of both sides."""
    grooved = choice.request.grooved or weld.preparation is not None
    old = [one for one in joint.welds if one.line == weld.line and (grooved or one.side == weld.side)]
    new = [] if choice.action == "remove" else old
    if new and choice.sets_weld:
        request = choice.request
        if not request.sized and not request.grooved:
            request = replace(request, leg=weld.leg or weld.throat)
        sides = (
            [0]
            if request.grooved
            else [side for side in (0, 1) if joint.lines[weld.line].sides[side] and (grooved or side == weld.side)]
        )
        laid = [
            one
            for side in sides
            for one in given_welds(joint, Given(weld.line, side, request, weld.site, choice.label), code)
        ]
        new = _with_marks(laid, old)
    welds = [one for one in joint.welds if one not in old] + new
    if choice.site is not None:
        welds = [replace(one, site=choice.site) if one.line == weld.line else one for one in welds]
    changed = [one.mark for one in joint.welds if one in old or (one.line == weld.line and choice.site is not None)]
    joint = replace(joint, notes=(*joint.notes, f"Changed by {choice.label}: {', '.join(changed)}."))
    return checked(joint, welds, code)


def _with_marks(new: list[Weld], old: list[Weld]) -> list[Weld]:
    """Each takes the mark of the nearest weld that it replaces. One more than there were is left with none."""
    free, marked = list(old), []
    for weld in new:
        distances = [float(norm(other.run.path.mean(axis=0) - weld.run.path.mean(axis=0))) for other in free]
        marked.append(replace(weld, mark=free.pop(int(np.argmin(distances))).mark if free else ""))
    return marked
