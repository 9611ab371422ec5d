<!DOCTYPE qgis>
<qgis version="3.22.0" styleCategories="Symbology">
<renderer-v2 type="singleSymbol">
<symbols><symbol type="marker" name="0"><layer class="SimpleMarker"><Option type="Map"><Option type="QString" name="color" value="255,255,255,255"/><Option type="QString" name="outline_color" value="0,0,0,255"/><Option type="QString" name="size" value="1.8"/></Option></layer></symbol>
</symbols></renderer-v2>
</qgis>
