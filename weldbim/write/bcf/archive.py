"""The files of a BCF 2.1 archive: for each topic its markup, its viewpoint and its snapshot."""

import datetime
import io
import re
import uuid
import zipfile
from collections.abc import Iterable, Iterator
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from weldbim.counts import counted
from weldbim.draft.snapshot.pixels import Camera
from weldbim.draft.snapshot.viewpoint import Surroundings, Viewpoint, find_viewpoint
from weldbim.model.jobs import Job
from weldbim.write.bcf.snapshot import snapshot_png
from weldbim.write.bcf.topics import Topic, topics_of

BCF_FILE = "review.bcf"
AUTHOR = "weldbim"
NO_DATE = datetime.date(2000, 1, 1)  # BCF needs a date, and the clock's would change the file on every run
METRE = 1000.0  # mm
VIEWPOINT, SNAPSHOT = "viewpoint.bcfv", "snapshot.png"  # some programs find these files by no other name
TYPES = {"failure": "Error", "review": "Warning"}
PRIORITIES = {"failure": "High", "review": "Normal"}
COLOURS = {"failure": (225, 45, 35), "review": (40, 120, 235)}
_NAMES = uuid.uuid5(uuid.NAMESPACE_OID, "weldbim topics")
_GLOBAL_ID = re.compile(r"[0-9A-Za-z_$]{22}")
_NOT_IN_XML = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def review_bcf(job: Job) -> bytes:
    """Return the archive. The same job always gives the same bytes."""
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        for name, data in _files(job):
            entry = zipfile.ZipInfo(name)  # dated 1980, and not by the clock
            entry.create_system, entry.external_attr = 3, 0o100644 << 16  # a plain file, whichever system writes it
            archive.writestr(entry, data, zipfile.ZIP_DEFLATED)
    return stream.getvalue()


def _files(job: Job) -> Iterator[tuple[str, bytes]]:
    version = Element("Version", VersionId="2.1")
    _add(version, "DetailedVersion", "2.1")
    yield "bcf.version", _xml(version)
    model = None if job.project_id is None else Surroundings(job.parts)
    for topic in topics_of(job):
        guid = uuid.uuid5(_NAMES, ascii((job.project_id or job.title, job.settings.project, topic.key)))
        view_guid = str(uuid.uuid5(guid, VIEWPOINT))
        view = find_viewpoint(topic.subject, model or _own_assemblies(job, topic)) if topic.subject else None
        ringed = not (topic.subject and topic.subject.welds)
        yield f"{guid}/markup.bcf", _xml(_markup(job, topic, view, guid=str(guid), view_guid=view_guid))
        yield f"{guid}/{VIEWPOINT}", _xml(_visualization(job, topic, view, view_guid))
        yield f"{guid}/{SNAPSHOT}", snapshot_png(view, set(topic.parts), COLOURS[topic.kind], ringed=ringed)


def _own_assemblies(job: Job, topic: Topic) -> Surroundings:
    """Return the assemblies of a topic's parts. The joints of a joint file all stand at the origin, in each other."""
    ids = set(topic.parts)
    instances = (instance for assembly in job.assemblies for instance in assembly.instances)
    return Surroundings([part for one in instances if any(own.id in ids for own in one.parts) for part in one.parts])


def _markup(job: Job, topic: Topic, view: Viewpoint | None, *, guid: str, view_guid: str) -> Element:
    markup = Element("Markup")
    for project_id in _global_ids(job, [job.project_id or ""]):
        _add(SubElement(SubElement(markup, "Header"), "File", IfcProject=project_id), "Filename", f"{job.title}.ifc")
    own = SubElement(markup, "Topic", Guid=guid, TopicType=TYPES[topic.kind], TopicStatus="Open")
    _add(own, "Title", topic.title)
    _add(own, "Priority", PRIORITIES[topic.kind])
    _add(own, "Labels", topic.label)
    _add(own, "CreationDate", f"{_date(job.settings.date).isoformat()}T12:00:00Z")  # noon is that day in most zones
    _add(own, "CreationAuthor", AUTHOR)
    _add(own, "Description", "\n\n".join((topic.description, *_remarks(job, topic, view))))
    viewpoints = SubElement(markup, "Viewpoints", Guid=view_guid)
    _add(viewpoints, "Viewpoint", VIEWPOINT)
    _add(viewpoints, "Snapshot", SNAPSHOT)
    return markup


def _date(text: str) -> datetime.date:
    """Read the settings' date. One such as 03/04/2026 could be either of two days, so only 2026-04-03 is read."""
    try:
        return datetime.datetime.fromisoformat(text.strip()).date()
    except ValueError:
        return NO_DATE


def _global_ids(job: Job, ids: Iterable[str]) -> list[str]:
    """Return those of the ids that another program can look up. A sketch or a joint file has none."""
    return [] if job.project_id is None else [one for one in ids if _GLOBAL_ID.fullmatch(one)]


def _remarks(job: Job, topic: Topic, view: Viewpoint | None) -> Iterator[str]:
    """Yield a sentence for each way in which the viewpoint differs from what its reader expects."""
    count = len(topic.parts) - len(_global_ids(job, topic.parts))
    if count and job.project_id is not None:
        yield f"{counted(count, 'part has', 'parts have')} no valid GlobalId, and cannot be selected."
    if view and view.hidden:
        yield f"The view hides what is in the way: {', '.join(dict.fromkeys(part.label for part in view.hidden))}."


def _visualization(job: Job, topic: Topic, view: Viewpoint | None, guid: str) -> Element:
    info = Element("VisualizationInfo", Guid=guid)
    components = SubElement(info, "Components")
    selected = _global_ids(job, dict.fromkeys((*topic.parts, *topic.elements)))
    if selected:
        _add_components(SubElement(components, "Selection"), selected)
    visibility = SubElement(components, "Visibility", DefaultVisibility="true")
    if hidden := _global_ids(job, (part.id for part in (view.hidden if view else ()))):
        _add_components(SubElement(visibility, "Exceptions"), hidden)
    if selected:
        colour = bytes(COLOURS[topic.kind]).hex().upper()
        _add_components(SubElement(SubElement(components, "Coloring"), "Color", Color=colour), selected)
    if view:
        info.append(_camera(view.camera))
    return info


def _add_components(parent: Element, ids: Iterable[str]) -> None:
    parent.extend([Element("Component", IfcGuid=one) for one in ids])


def _camera(camera: Camera) -> Element:
    element = Element("PerspectiveCamera")
    _, down, ahead = camera.axes
    vectors = {"CameraViewPoint": camera.eye / METRE, "CameraDirection": ahead, "CameraUpVector": -down}
    for name, vector in vectors.items():
        own = SubElement(element, name)
        for axis, value in zip("XYZ", vector, strict=True):
            _add(own, axis, f"{value:.6f}")
    _add(element, "FieldOfView", f"{camera.field_of_view:g}")
    return element


def _add(parent: Element, name: str, text: str) -> None:
    """Add an element of text. A character that XML cannot hold becomes a space."""
    SubElement(parent, name).text = _NOT_IN_XML.sub(" ", text)


def _xml(root: Element) -> bytes:
    indent(root)
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{tostring(root, encoding="unicode")}\n'.encode()
