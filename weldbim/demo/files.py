"""Writing the demo's model, forces, sketch and template into a folder."""

from pathlib import Path

from weldbim.demo.building import building
from weldbim.demo.forces import forces_csv
from weldbim.demo.office_frame import office_frame
from weldbim.demo.sketch import channel_on_gusset
from weldbim.errors import InputError
from weldbim.write.dxf.document import to_bytes
from weldbim.write.files import content_of, write_whole

MODEL_FILE, FORCES_FILE = "portal_frame.ifc", "forces.csv"
SKETCH_FILE, TEMPLATE_FILE = "sketch.dxf", "template.dxf"


def write_demo(folder: Path) -> tuple[Path, Path]:
    """Write the demo's files, and return the model and its forces. If another file is in the way, none is written."""
    model, forces = folder / MODEL_FILE, folder / FORCES_FILE
    files = {
        model: building().to_bytes(),
        forces: forces_csv(),
        folder / SKETCH_FILE: to_bytes(channel_on_gusset().document),
        folder / TEMPLATE_FILE: to_bytes(office_frame()),
    }
    for path, data in files.items():
        if content_of(path) not in (b"", data):
            raise InputError(
                f"{path}: it is there already, and differs from the demo's. Move it away, or choose another folder."
            )
    for path, data in files.items():
        write_whole(path, data)
    return model, forces
