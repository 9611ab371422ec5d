"""Layers of points that the user labels: their first fields, their style and their form.

All of it is QGIS's own, so the layer can be labelled where the plugin is not installed.
"""

from __future__ import annotations

from collections.abc import Mapping
from contextlib import suppress
from html import escape
from pathlib import Path

from osgeo import ogr

from ..core.class_names import CANNOT_TELL
from ..core.legend import Legend
from ..core.runtime.errors import InputError
from ..core.runtime.text import tr
from . import vector_styles
from .gdal_calls import GdalError, checked
from .grid import Grid

NUMBER_FIELD = "point"
NEW_CLASS_FIELD = "new_class"
MIXED_FIELD = "mixed_only"
DESIGN_FIELDS = {
    "map_code": int,
    "map_name": str,
    "stratum_ha": float,
    "total_ha": float,
    "cell_m": float,
}
"""With these a sample can judge any map. Those of release 1.1.0 have only the first two."""
_FILLED_IN = {NUMBER_FIELD, "fid", MIXED_FIELD, *DESIGN_FIELDS}
"""The fields of points that hold no label."""
_NULL = "{2839923C-8B7D-419E-B84B-CA2FE9B80EC7}"
"""How QGIS's value map spells NULL."""
_ACTION_ID = "{5b1d7c0e-6f0a-4d55-9c57-2f8e3a41b6d9}"
_CELLS_IN_VIEW = 24
_NEXT_POINT = f"""\
def label_open_points(layer_id, after=None):
    from qgis.core import QgsEditorWidgetSetup, QgsProject, QgsRectangle
    from qgis.PyQt.QtCore import QTimer
    from qgis.PyQt.QtWidgets import QComboBox
    from qgis.utils import iface

    layer, canvas = QgsProject.instance().mapLayer(layer_id), iface.mapCanvas()
    layer.startEditing()
    field = [each.editorWidgetSetup().type() for each in layer.fields()].index('ValueMap')
    typed = layer.fields().indexOf('{NEW_CLASS_FIELD}')
    for point in layer.getFeatures():
        if point[typed] and point[typed].strip():
            layer.changeAttributeValues(point.id(), {{field: point[typed].strip(), typed: None}})
    choices = layer.editorWidgetSetup(field).config()['map']
    listed = [value for choice in choices for value in choice.values()]
    used = sorted(filter(None, layer.uniqueValues(field)))
    choices[-1:-1] = [{{name: name}} for name in used if name not in listed]
    layer.setEditorWidgetSetup(field, QgsEditorWidgetSetup('ValueMap', {{'map': choices}}))
    points = {{p['{NUMBER_FIELD}'] or 0: p for p in layer.getFeatures() if not p[field]}}
    number = min((n for n in points if n > (after or 0)), default=0)
    layer.commitChanges(not number)
    if not number:
        iface.messageBar().pushSuccess(layer.name(), DONE)
        return
    centre, settings = points[number].geometry().asPoint(), canvas.mapSettings()
    if after is None:
        view = QgsRectangle.fromCenterAndSize(centre, VIEW, VIEW)
        canvas.setExtent(settings.layerExtentToOutputExtent(layer, view))
    canvas.setCenter(settings.layerToMapCoordinates(layer, centre))
    canvas.refresh()
    form = iface.getFeatureForm(layer, points[number])
    form.accepted.connect(lambda: QTimer.singleShot(0, lambda: label_open_points(layer_id, number)))
    form.show()
    form.resize(360, form.sizeHint().height())
    form.move(canvas.mapToGlobal(canvas.rect().topLeft()))
    for box in filter(QComboBox.isVisible, form.findChildren(QComboBox)):
        box.setFocus()


label_open_points('[% @layer_id %]')
"""
"""It saves the labels, puts typed classes on the list, and opens the next point's form."""


def first_fields(class_field: str) -> dict[str, type]:
    return {NUMBER_FIELD: int, class_field: str, NEW_CLASS_FIELD: str}


def style(fields: Mapping[str, type], legend: Legend, grid: Grid) -> str:
    """The second field is the class field. `grid` has the cells that are labelled."""
    name = list(fields)[1]
    field = '"{}"'.format(name.replace('"', '""'))
    return vector_styles.style(
        _renderer(field, grid),
        _widgets(fields, name, legend),
        vector_styles.labels(NUMBER_FIELD),
        _form(fields, name),
        _action(grid),
    )


def _renderer(field: str, grid: Grid) -> str:
    """The colours tell open points from done ones, and never a class."""
    corners = [
        grid.matrix[:2, :2] @ c for c in ((-0.5, -0.5), (0.5, -0.5), (0.5, 0.5), (-0.5, 0.5))
    ]
    ring = ", ".join(f"{x:.12g} {y:.12g}" for x, y in [*corners, corners[0]])
    cell = f"translate(geom_from_wkt('POLYGON(({ring}))'), x($geometry), y($geometry))"
    is_open = f"coalesce(length({field}), 0) + coalesce(length({NEW_CLASS_FIELD}), 0) = 0"
    state = f"if({is_open}, 0, if({field} = '{CANNOT_TELL}', 2, 1))"
    entries = (
        (tr("To label"), "#ffe600"),
        (tr("Labelled"), "#00d5ff"),
        (tr("Cannot tell"), "#b0b0b0"),
    )
    return vector_styles.rings(state, entries, cell)


def _widgets(fields: Mapping[str, type], class_field: str, legend: Legend) -> str:
    choices = [(entry.name, entry.name if entry.has_own_name else entry.code) for entry in legend]
    choices = [("", _NULL), *choices, (tr("Cannot tell"), CANNOT_TELL)]
    listed = "".join(
        f'<Option type="Map"><Option type="QString" name="{escape(label or " ")}" '
        f'value="{escape(str(value))}"/></Option>'
        for label, value in choices
    )
    setups = {
        NUMBER_FIELD: ("TextEdit", ""),
        class_field: ("ValueMap", f'<Option type="List" name="map">{listed}</Option>'),
        NEW_CLASS_FIELD: ("UniqueValues", '<Option type="bool" name="Editable" value="true"/>'),
    }
    widgets = columns = ""
    for name in fields:
        kind, options = setups.get(name, ("Hidden" if name in _FILLED_IN else "TextEdit", ""))
        widgets += (
            f'<field name="{escape(name)}"><editWidget type="{kind}"><config><Option type="Map">'
            f"{options}</Option></config></editWidget></field>\n"
        )
        columns += (
            f'<column type="field" name="{escape(name)}" hidden="{int(kind == "Hidden")}"/>\n'
        )
    return (
        f"<fieldConfiguration>\n{widgets}</fieldConfiguration>\n"
        f"<attributetableconfig><columns>\n{columns}</columns></attributetableconfig>\n"
        f"<previewExpression>{NUMBER_FIELD}</previewExpression>\n"
    )


def _form(fields: Mapping[str, type], class_field: str) -> str:
    titles = {
        NUMBER_FIELD: tr("Point"),
        class_field: tr("Class"),
        NEW_CLASS_FIELD: tr("Or type a new class"),
    }
    aliases = "".join(f'<alias field="{escape(n)}" name="{escape(t)}"/>' for n, t in titles.items())
    shown = [name for name in fields if name in titles or name not in _FILLED_IN]
    items = "".join(f'<attributeEditorField name="{escape(n)}" showLabel="1"/>' for n in shown)
    return (
        f"<aliases>{aliases}</aliases>\n<editorlayout>tablayout</editorlayout>\n"
        f"<attributeEditorForm>{items}</attributeEditorForm>\n"
        f'<editable><field name="{NUMBER_FIELD}" editable="0"/></editable>\n'
    )


def _action(grid: Grid) -> str:
    view = _CELLS_IN_VIEW * float(abs(grid.matrix[:2, :2]).max())
    code = _NEXT_POINT.replace("VIEW", f"{view:.6g}")
    code = code.replace("DONE", repr(tr("The last point is reached, and the labels are saved.")))
    title = escape(tr("Label the points"))
    scopes = "".join(f'<actionScope id="{scope}"/>' for scope in ("Layer", "Canvas", "Feature"))
    return (
        f'<attributeactions><defaultAction key="Canvas" value="{_ACTION_ID}"/>\n'
        f'<actionsetting id="{_ACTION_ID}" type="1" name="{title}" shortTitle="{title}" '
        f'action="{escape(code).replace(chr(10), "&#xa;")}">{scopes}</actionsetting>'
        "</attributeactions>\n"
    )


def spare_labels(path: Path) -> None:
    """Refuse to replace points that someone has labelled."""
    count = 0
    with suppress(GdalError), checked():
        store = ogr.Open(str(path)) if path.is_file() else None
        for layer in store or ():
            names = [field.name for field in layer.schema]
            is_ours = NUMBER_FIELD in names and bool({NEW_CLASS_FIELD, "map_code"} & set(names))
            own = [n for n in names if (n not in _FILLED_IN if is_ours else n == "reference")]
            count += sum(any(f[n] not in (None, "") for n in own) for f in layer) if own else 0
    if count:
        raise InputError(
            "“{name}” holds {count} labelled points, which would be lost. Choose a new file. To "
            "add points to a validation sample, give it as EXISTING.",
            name=path.name,
            count=count,
        )
