"""Joint files: welds and forces described by hand, in TOML."""

from weldbim.read.joint_file.reader import read_joint_file

__all__ = ["read_joint_file"]
