"""From a satellite product, as it is delivered, to reflectance."""

from __future__ import annotations

from ...jobs.importproduct import write_reflectance
from ...rasters.image import Image
from ...rasters.run import Run
from ..base import Algorithm, Section, Values
from ..parameters import ProductIn, RasterOut, Result


class ImportProduct(Algorithm):
    key = "importproduct"
    title = "Import a satellite product"
    section = Section.prepare
    summary = (
        "Turns a Landsat Collection 2, Sentinel-2 or HLS product into one image of reflectance, "
        "with clouds masked."
    )
    advice = (
        "Use it after a download. The bands get their names, wavelengths and date, and the "
        "product's own scale and offset are applied. Set a study area, because a whole scene "
        "takes gigabytes."
    )
    keywords = "landsat,sentinel,hls,mtl,safe,archive,cloud mask,reflectance,stack"
    has_study_area = True
    parameters = (
        ProductIn(
            "INPUT",
            "Product",
            "Its archive (.tar or .zip), its metadata file (…_MTL.txt or MTD_MSIL….xml), or any "
            "one band file with the others beside it.",
            is_image=True,
        ),
        RasterOut(
            "OUTPUT",
            "Reflectance",
            "The bands from blue to shortwave infrared, as reflectance from 0 to 1, on the grid "
            "of the finest band.",
        ),
    )
    results = (Result("CLEAR_PERCENT", "Share with data after masking, %"),)

    def execute(self, run: Run, values: Values) -> Values:
        image = Image(run, values["INPUT"], whole=True)
        return {"CLEAR_PERCENT": write_reflectance(run, image, values["OUTPUT"])}
