"""Class names as other programs store them."""

from pathlib import Path

import pytest
from osgeo import gdal, ogr

from support import band_names, require_driver, write
from tools.headless import run

NAMES = ["Forêt", "Eau", "Bâti"]


def names_in(path):
    run("degrade", INPUT=path, OUTPUT="out.tif")
    return band_names("out.tif")


@pytest.mark.parametrize("title", ["value", "ID", "lc"])
def test_an_attribute_table_whose_columns_are_all_generic(here, truth, title):
    def add_table(dataset):
        table = gdal.RasterAttributeTable()
        table.CreateColumn(title, gdal.GFT_Integer, gdal.GFU_Generic)
        table.CreateColumn("cover", gdal.GFT_String, gdal.GFU_Generic)
        for row, code in enumerate([3, 1, 2]):
            table.SetValueAsInt(row, 0, code)
            table.SetValueAsString(row, 1, NAMES[code - 1])
        dataset.GetRasterBand(1).SetDefaultRAT(table)

    assert names_in(write("map.tif", truth % 3 + 1, edit=add_table)) == NAMES


def test_arcgis_table_beside_the_file(here, truth):
    store = ogr.GetDriverByName("ESRI Shapefile").CreateDataSource("map.tif.vat.dbf")
    layer = store.CreateLayer("map.tif.vat", geom_type=ogr.wkbNone, options=["ENCODING=UTF-8"])
    kinds = {"Value": ogr.OFTInteger, "Count": ogr.OFTReal, "Class_name": ogr.OFTString}
    for title, kind in kinds.items():
        layer.CreateField(ogr.FieldDefn(title, kind))
    for code, name in zip([10, 20, 30], NAMES):
        feature = ogr.Feature(layer.GetLayerDefn())
        feature["Value"], feature["Count"], feature["Class_name"] = code, 5, name
        layer.CreateFeature(feature)
    del layer, store
    assert names_in(write("map.tif", truth % 3 * 10 + 10)) == NAMES


def test_names_in_a_legacy_code_page(here, truth):
    require_driver("ENVI")
    gdal.Translate("map.dat", write("plain.tif", truth % 3), format="ENVI")
    with Path("map.hdr").open("ab") as header:
        header.write(f"classes = 3\nclass names = {{{', '.join(NAMES)}}}\n".encode("cp1252"))
    assert names_in("map.dat") == NAMES
