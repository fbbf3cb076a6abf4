"""Writing the demo's model and forces into a folder."""

from pathlib import Path

from weldbim.demo.building import building
from weldbim.demo.forces import forces_csv
from weldbim.errors import InputError
from weldbim.write.files import content_of, write_whole

MODEL_FILE, FORCES_FILE = "portal_frame.ifc", "forces.csv"


def write_demo(folder: Path) -> tuple[Path, Path]:
    """Write the model and its forces, and return their paths. If another file has either name, nothing is written."""
    model, forces = folder / MODEL_FILE, folder / FORCES_FILE
    files = {model: building().to_bytes(), forces: forces_csv()}
    for path, data in files.items():
        if content_of(path) not in (b"", data):
            raise InputError(
                f"{path}: it is there already, and differs from the demo's. Move it away, or choose another folder."
            )
    for path, data in files.items():
        write_whole(path, data)
    return model, forces
