"""Builds documents as users have them, checks them with no window, and returns what it saw."""

import Arch
import Draft
import FreeCAD
import Part
from FreeCAD import Placement, Rotation, Vector
from steel import box, container, feature, i_section, tee, tee_shapes, with_text

import weldbim_freecad
from weldbim_freecad.changes import Target, save_change
from weldbim_freecad.files import choose_forces
from weldbim_freecad.run import Run
from weldbim_freecad.welds import stored_outcome


def add_containers(document):
    outer = container(document, "Hall", (0, 1000, 0))
    inner = container(document, "B1", (1000, 0, 0), inside=outer)
    inner.Placement.Rotation = Rotation(Vector(0, 0, 1), 90)
    folder = document.addObject("App::DocumentObjectGroup", "Plates")
    inner.addObject(folder)
    plate, _ = tee(document, "nested", inside=inner)
    folder.addObject(plate)
    link = document.addObject("App::Link", "Link")
    link.LinkedObject, link.Label, link.Placement = inner, "B2", Placement(Vector(2000, 1000, 0), Rotation())
    for y, shown in ((2000, True), (3000, False)):
        array = document.addObject("App::Link", "Link")
        array.LinkedObject, array.ShowElement, array.ElementCount = inner, shown, 2
        array.Placement.Base = Vector(0, y, 0)
        places = [Placement(Vector(x, 0, 0), Rotation()) for x in (0, 1000)]
        if shown:
            for element, place in zip(array.ElementList, places):
                element.Placement = place
        else:
            array.PlacementList = places
    return inner


def add_features(document):
    holder = container(document, "F1", (0, 4000, 0))
    blank, web = tee(document, "cut", inside=holder)
    drill = feature(document, "drill", Part.makeCylinder(11, 40, Vector(40, 40, -10)), inside=holder)
    cut = document.addObject("Part::Cut", "Cut")
    cut.Base, cut.Tool, cut.Label = blank, drill, "Plate001"
    holder.addObject(cut)
    web.Label = "Ребро 'A' \\ 板"
    with_text(holder, "Grade", "S355")
    box(document, "spare", (100, 10, 150), (50, 20, 20), inside=holder).Visibility = False

    holder = container(document, "F2", (1000, 4000, 0))
    box(document, "under body", (200, 200, 20), inside=holder)
    body = document.addObject("PartDesign::Body", "Body")
    container(document, "wrapper", inside=holder).addObject(body)
    block = body.newObject("PartDesign::AdditiveBox", "Block")
    block.Length, block.Width, block.Height = 100, 10, 150
    body.Placement.Base = Vector(50, 95, 20)

    holder = container(document, "F3", (2000, 4000, 0))
    compound = document.addObject("Part::Compound", "Compound")
    compound.Links = list(tee(document, "compound", inside=holder))
    holder.addObject(compound)


def add_imports(document, folder):
    Part.makeCompound(tee_shapes(0, 0)).exportStep(str(folder / "two solids.step"))
    feature(
        document, "imported", Part.read(str(folder / "two solids.step")), inside=container(document, "S1", (0, 5000, 0))
    )
    for x, linked in ((1000, False), (2000, True)):
        holder = container(document, f"D{x}", (x, 5000, 0))
        box(document, f"deck{x}", (200, 400, 20), inside=holder)
        rib = box(document, f"rib{x}", (100, 10, 150), (50, 95, 20), inside=holder)
        holder.addObject(Draft.make_ortho_array(rib, v_y=Vector(0, 200, 0), n_x=1, n_y=2, n_z=1, use_link=linked))


def add_sections(document):
    holder = container(document, "C1", (0, 6000, 0))
    box(document, "base", (400, 400, 25), inside=holder)
    profile = feature(document, "profile", i_section((200, 200, 25)), inside=holder)
    column = Arch.makeStructure(profile)
    column.Label, column.IfcType, column.Material = "c1", "Column", Arch.makeMaterial("S275")
    holder.addObject(column)
    box(document, "pad", (900, 900, 500), (-250, 5750, -500))
    with_text(box(document, "packer", (100, 20, 100), (150, 5, 25), inside=holder), "Material", "Timber")

    holder = container(document, "T1", (1000, 6000, 0))
    box(document, "cap", (200, 200, 12), inside=holder)
    outer, bore = (Part.makeCylinder(radius, 400, Vector(100, 100, 12)) for radius in (57.15, 51.15))
    feature(document, "tube", outer.cut(bore), inside=holder)


def add_bolted_lap(document):
    holder = container(document, "L1", (2000, 6000, 0))
    box(document, "under", (200, 200, 10), inside=holder)
    box(document, "over", (100, 100, 10), (50, 50, 10), inside=holder)
    bolt = Part.makeCylinder(10, 50, Vector(100, 100, -30)).fuse(Part.makeCylinder(16, 13, Vector(100, 100, 20)))
    with_text(feature(document, "bolt", bolt, inside=holder), "IfcType", "Mechanical Fastener")


def weld_objects(document):
    (group,) = document.getObjectsByLabel("Welds")
    return [
        {
            "mark": one.Mark,
            "type": one.Type,
            "size": one.Size.Value,
            "utilisation": one.Utilisation,
            "volume": one.Shape.Volume,
            "valid": one.Shape.isValid() and len(one.Shape.Solids) == 1,
            "centre": list(one.Shape.BoundBox.Center),
        }
        for one in group.Group
    ]


def users_objects(document):
    ours = {one.Name for group in document.getObjectsByLabel("Welds") for one in (group, *group.Group)}
    return {one.Name: one.Content for one in document.Objects if one.Name not in ours}


def refusal(work):
    try:
        work()
    except weldbim_freecad.Refusal as error:
        return str(error)
    return None


def everything(folder):
    document = FreeCAD.newDocument()
    document.UndoMode = 1
    inner = add_containers(document)
    add_features(document)
    add_imports(document, folder)
    add_sections(document)
    add_bolted_lap(document)
    document.recompute()
    before = users_objects(document)
    seen = {"whole": weldbim_freecad.check(document), "solids": weld_objects(document)}
    seen |= {"notices": stored_outcome(document)["notices"], "untouched": before == users_objects(document)}
    document.saveAs(str(folder / "all kinds.FCStd"))
    seen["some"] = weldbim_freecad.detail(document, [inner.getParentGeoFeatureGroup()])
    seen["after_second"] = len(weld_objects(document))
    document.undo()
    seen["after_undo"] = weld_objects(document)
    return seen


def changes(folder):
    folder.mkdir()
    document = FreeCAD.newDocument()
    seen = {"empty": refusal(lambda: weldbim_freecad.check(document))}
    tee(document, "a")
    document.recompute()
    seen["unsaved"] = refusal(lambda: weldbim_freecad.detail(document))
    document.saveAs(str(folder / "my tee.FCStd"))
    weldbim_freecad.check(document)
    outcome, settings = stored_outcome(document), folder / "weldbim.toml"
    joint = outcome["joints"][0]
    weld = max(joint["welds"], key=lambda one: one["at"][1])
    settings.write_text("# Ours\ncode = 'en1993'\n")
    for leg in (8, 9):
        save_change(settings, Target.of(outcome, joint, weld), {"leg": leg})
    (folder / "forces.csv").write_text("part,end,case,N [kN]\na web,start,ULS,50\n")
    choose_forces(document, folder / "forces.csv")
    document.save()
    FreeCAD.closeDocument(document.Name)
    document = FreeCAD.openDocument(str(folder / "my tee.FCStd"))
    seen |= {"detail": weldbim_freecad.detail(document), "check": weldbim_freecad.check(document)}
    seen["solids"] = weld_objects(document)

    run = Run(document)
    next(step for step in run.steps if step.waiting)
    run.cancel()
    good = settings.read_text()
    settings.write_text("cod = 1")
    seen |= {"bad_settings": refusal(lambda: weldbim_freecad.check(document)), "kept": weld_objects(document)}
    settings.write_text(good)
    document.saveAs(str(folder / "other.FCStd"))
    (folder / "other_steel.ifc").write_text("theirs")
    return seen | {"in_the_way": refusal(lambda: weldbim_freecad.check(document))}


def main(folder):
    return {"everything": everything(folder), "changes": changes(folder / "job ü 1")}
