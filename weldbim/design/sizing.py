"""Choosing and checking the welds of a joint."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from weldbim.design.basis import NO_LEGAL_FILLET, needs_groove, size_line, stock_legs
from weldbim.design.codes import Code, find_code
from weldbim.design.laying import detailing, fillet, grooves
from weldbim.design.strength import load_group, strength_checks
from weldbim.model.checks import Check
from weldbim.model.joints import Joint
from weldbim.model.settings import Settings
from weldbim.model.welds import Weld


def design_joint(joint: Joint, settings: Settings) -> Joint:
    code = find_code(settings.code)
    if joint.loads is None:
        welds = [weld for index in range(len(joint.lines)) for weld in size_line(joint, index, settings, code)]
        return checked(joint, welds, code)
    return _size_for_loads(joint, settings, code)


def checked(joint: Joint, welds: Sequence[Weld], code: Code) -> Joint:
    """The joint with these welds, and every check on them."""
    checks: list[Check] = []
    if joint.loads is not None and welds:
        checks += strength_checks(load_group(joint, welds, joint.loads), code)
    for weld in welds:
        limits = detailing(joint, weld, code)
        excused = weld.governed_by == NO_LEGAL_FILLET and joint.loads is None
        checks += [replace(check, advisory=True) if excused and check.fails else check for check in limits]
    return replace(joint, welds=tuple(welds), checks=_worst_of_each(checks))


def _worst_of_each(checks: Iterable[Check]) -> tuple[Check, ...]:
    worst: dict[tuple[str, str], Check] = {}
    for check in checks:
        known = worst.setdefault((check.clause, check.title), check)
        if (check.fails, check.utilisation) > (known.fails, known.utilisation):
            worst[check.clause, check.title] = check
    return tuple(worst.values())


def _size_for_loads(joint: Joint, settings: Settings, code: Code) -> Joint:
    """The smallest stock leg that passes every case and rule; past the largest, groove welds where they can be had."""
    tried: list[Joint] = []
    for leg in stock_legs(settings, code):
        tried.append(checked(joint, _with_leg(joint, leg, code), code))
        if not any(check.exceeded for check in tried[-1].checks if check.limit != "base metal"):
            break
    sound = [trial for trial in tried if not any(check.fails for check in trial.checks if check.limit != "base metal")]
    if sound:
        chosen = min(
            sound, key=lambda trial: any(check.exceeded for check in trial.checks if check.limit != "base metal")
        )
        position = tried.index(chosen)
        broken = [check for check in tried[position - 1].checks if check.exceeded and check.limit != "base metal"]
        reason = (
            max(broken, key=lambda check: (check.fails, check.limit == "detailing")).title.lower()
            if position
            else "smallest stock size"
        )
        return replace(
            chosen, welds=tuple(replace(weld, governed_by=weld.governed_by or reason) for weld in chosen.welds)
        )
    if all(line.form != "lap" for line in joint.lines):
        welds = [
            weld for index in range(len(joint.lines)) for weld in grooves(joint, index, "a fillet would be too large")
        ]
        return checked(joint, welds, code)
    return min(
        tried,
        key=lambda trial: (sum(check.fails for check in trial.checks if check.limit == "detailing"), trial.utilisation),
    )


def _with_leg(joint: Joint, leg: float, code: Code) -> list[Weld]:
    welds = []
    for index, line in enumerate(joint.lines):
        if needs_groove(joint, index):
            welds += grooves(joint, index, "full penetration")
            continue
        for side, runs in enumerate(line.sides):
            welds += [fillet(joint, index, side, run, leg, code) for run in runs if run.kind == "corner"]
    return welds
