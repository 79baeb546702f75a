"""Writes the .vtu files beside it, with VTK and meshio from PyPI. The tests know their values."""

from pathlib import Path

import meshio
import numpy as np
import vtk
from vtk.util.numpy_support import numpy_to_vtk

HERE = Path(__file__).parent
points = np.array([[0.0625 + i / 8, 0.0625 + j / 8, 0] for j in range(8) for i in range(8)])
x, y = points[:, 0], points[:, 1]
arrays = {"Vel": np.c_[y, -x, 0 * x].astype(np.float32), "Press": 8 * x, "Idp": np.arange(64)}

mesh = meshio.Mesh(points, [("vertex", np.arange(64)[:, None])], arrays)
mesh.write(HERE / "meshio.vtu")
mesh.write(HERE / "meshio-plain.vtu", compression=None)

grid = vtk.vtkUnstructuredGrid()
grid.SetPoints(vtk.vtkPoints())
grid.GetPoints().SetData(numpy_to_vtk(points.astype(np.float32), deep=True))
for name, values in arrays.items():
    array = numpy_to_vtk(values, deep=True)
    array.SetName(name)
    grid.GetPointData().AddArray(array)
styles = {
    "vtk": [],
    "vtk-raw": [("EncodeAppendedDataOff",), ("SetHeaderTypeToUInt64",), ("SetBlockSize", 256)],
    "vtk-text": [("SetDataModeToAscii",)],
    "vtk-inline": [("SetDataModeToBinary",), ("SetCompressorTypeToNone",)],
    "vtk-big-endian": [("SetByteOrderToBigEndian",)],
    "lz4": [("SetCompressorTypeToLZ4",)],
}
for name, calls in styles.items():
    writer = vtk.vtkXMLUnstructuredGridWriter()
    writer.SetInputData(grid)
    writer.SetFileName(str(HERE / f"{name}.vtu"))
    for method, *arguments in calls:
        getattr(writer, method)(*arguments)
    writer.Write()
