"""The welds' bodies as a Wavefront OBJ file, in the model's coordinates and in the order of `welds.json`."""

from collections.abc import Iterator
from functools import cache

from weldbim.model.jobs import Job
from weldbim.write.ifc.bodies import weld_bodies


def welds_obj(job: Job) -> bytes:
    """Return a file with an object for each weld, and within it a group for each length that is laid."""
    return "".join(f"{line}\n" for line in _lines(job)).encode()


def _lines(job: Job) -> Iterator[str]:
    yield "# Welds, in mm"
    bodies_of, first = cache(weld_bodies), 1
    for assembly in job.assemblies:
        for number, instance in enumerate(assembly.instances):
            for weld in (weld for joint in assembly.joints for weld in joint.in_instance(number).welds):
                name = "_".join(weld.mark.split())
                yield f"o {name}"
                for length, body in enumerate(bodies_of(weld), 1):
                    yield f"g {name}.{length}"
                    points = instance.frame.to_world(body.vertices).tolist()
                    yield from (f"v {x:.4f} {y:.4f} {z:.4f}" for x, y, z in points)
                    yield from (f"f {a} {b} {c}" for a, b, c in (body.triangles + first).tolist())
                    first += len(points)
